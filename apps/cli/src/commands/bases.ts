import type { Command } from 'commander';
import type { BasisView } from '#api';
import { withClient } from '../client.js';
import { requireReadable } from '../files.js';
import { subcommandsOf, wholeNumber, type ClientOptions } from '../options.js';
import { instant, printable, printJson, table } from '../output/print.js';
import { readBasisFile, uploadBasis, type NamedBasis } from '../shared-bases.js';

const versionOf = wholeNumber(1, 1e9);

const describe = ({ name, version, approval }: BasisView): string =>
  printable(
    `${name}, version ${version}, is ${approval ? `approved by ${approval.approvedBy}` : 'not approved'}.`,
  );

export function addBases(program: Command): void {
  const subcommand = subcommandsOf(
    program.command('bases').description('name, list and approve shared assumptions, markets and products'),
  );

  subcommand('add', 'store a file, and those that it names, as the next version of a basis')
    .argument('<name>')
    .argument('<file>', 'JSON or YAML with assumptions, market or products')
    .option('--note <text>', 'what has changed, and why')
    .action(async (name: string, file: string, options: ClientOptions & { note?: string }) => {
      const basis = await readBasisFile(file);
      for (const each of basis.files ?? []) await requireReadable(each.file);
      const added = await withClient(options, async (client) =>
        client.post<BasisView>('bases', {
          name,
          dataset: await uploadBasis(client, basis),
          note: options.note,
        }),
      );
      if (options.json) printJson(added);
      else console.log(describe(added));
    });

  subcommand('list', 'list the versions of every basis, or of one', true)
    .argument('[name]')
    .action(async (name: string | undefined, options: ClientOptions) => {
      const { items } = await withClient(options, (client) =>
        client.get<{ items: BasisView[] }>('bases', { name }),
      );
      if (options.json) return printJson({ items });
      const rows = items.map(({ name, version, addedBy, addedAt, approval, note }) => [
        name,
        String(version),
        addedBy,
        instant(addedAt),
        approval?.approvedBy ?? '',
        instant(approval?.approvedAt ?? null),
        note ?? '',
      ]);
      console.log(
        items.length > 0
          ? table([['Basis', 'Version', 'Added by', 'Added', 'Approved by', 'Approved', 'Note'], ...rows], 7)
          : 'No bases.',
      );
    });

  subcommand('show', 'print a version’s sections')
    .argument('<name>')
    .argument('[version]', 'the newest that is approved unless given, or else the newest', versionOf)
    .action(async (name: string, version: number | undefined, options: ClientOptions) => {
      const basis = await withClient(options, (client) =>
        client.get<NamedBasis>('bases/version', { name, version }),
      );
      if (!options.json) console.log(describe(basis));
      printJson(options.json ? basis : basis.sections);
    });

  subcommand('approve', 'approve a version that another user has added')
    .argument('<name>')
    .argument('<version>', 'its number', versionOf)
    .action(async (name: string, version: number, options: ClientOptions) => {
      const approved = await withClient(options, async (client) => {
        const { id } = await client.get<NamedBasis>('bases/version', { name, version });
        return client.post<BasisView>(`bases/${id}/approve`);
      });
      if (options.json) printJson(approved);
      else console.log(describe(approved));
    });
}
