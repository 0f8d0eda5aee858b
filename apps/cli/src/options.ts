import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    return Number(text);
  };

export const jsonOption = (): Option => new Option('--json', 'print one JSON document and nothing else');

export const serverOption = (): Option =>
  new Option('--server <url>', 'use a running server, with the key in HIGHWATER_API_KEY').argParser(
    (text) => {
      if (!/^https?:\/\//.test(text) || !URL.canParse(text))
        throw new InvalidArgumentError('It must be an address such as http://127.0.0.1:3000.');
      return text.replace(/\/+$/, '');
    },
  );

export const workersOption = (description: string, least = 0): Option =>
  new Option('--workers <n>', description)
    .argParser(wholeNumber(least, 1024))
    .default(availableParallelism(), 'one a core');

export interface ClientOptions {
  json?: boolean;
  server?: string;
}

export const RUN_ARGUMENT = ['<run>', 'a run’s id, or "latest"'] as const;

export type Subcommand = (name: string, description: string, isDefault?: boolean) => Command;

/** Makes subcommands that talk to the API. */
export const subcommandsOf =
  (parent: Command): Subcommand =>
  (name, description, isDefault = false) =>
    parent
      .command(name, { isDefault })
      .description(description)
      .addOption(jsonOption())
      .addOption(serverOption());

/** Gathers the values of an option that may be repeated. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
