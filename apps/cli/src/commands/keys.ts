import { Option, type Command } from 'commander';
import { InputError } from '#errors';
import type { ApiKey, Role, Store } from '#store';
import { jsonOption } from '../options.js';
import { instant, printJson, table } from '../output/print.js';

const ROLES: Role[] = ['reader', 'viewer', 'actuary', 'approver', 'admin'];

async function withKeys<T>(use: (keys: Store['keys'], actor: string) => Promise<T>): Promise<T> {
  const { localActor, withDatabase } = await import('../database.js');
  return withDatabase(({ store }) => use(store.keys, localActor()));
}

const view = <Key extends ApiKey>({ hash: _hash, ...key }: Key): Omit<Key, 'hash'> => key;

export function addKeys(program: Command): void {
  const keys = program.command('keys').description('create, list and revoke API keys');

  keys
    .command('create')
    .description('make a key and print it, once')
    .argument('<name>', 'who or what will use it, as the audit trail will name them')
    .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).default('actuary'))
    .option(
      '--person <name>',
      'who will hold it: their user name at your identity provider or on this machine',
    )
    .addOption(jsonOption())
    .action(async (name: string, { json, role, person }: { json?: boolean; role: Role; person?: string }) => {
      if (!/^\P{Cc}{1,100}$/u.test(name))
        throw new InputError('A key’s name is 1 to 100 printable characters');
      if (person !== undefined && !/^(?=.*\S)\P{Cc}{1,255}$/u.test(person))
        throw new InputError('A person’s name is 1 to 255 printable characters');
      const created = await withKeys((repository, actor) => repository.create(actor, name, role, person));
      if (json) return printJson(created);
      console.error('Keep this key: it is not stored and cannot be shown again.');
      console.log(created.key);
    });

  keys
    .command('list', { isDefault: true })
    .description('list keys')
    .addOption(jsonOption())
    .action(async ({ json }: { json?: boolean }) => {
      const items = (await withKeys((repository) => repository.list())).map(view);
      if (json) return printJson({ items });
      const rows = items.map(({ id, name, role, person, issuedBy, createdAt, revokedAt }) => [
        id,
        name,
        role,
        instant(createdAt.toISOString()),
        instant(revokedAt?.toISOString() ?? null),
        person ?? '',
        issuedBy ?? '',
      ]);
      console.log(
        items.length > 0
          ? table([['Key', 'Name', 'Role', 'Created', 'Revoked', 'Person', 'Issued by'], ...rows], 7)
          : 'No keys.',
      );
    });

  keys
    .command('revoke')
    .description('stop a key from working')
    .argument('<key>', 'its name or id')
    .addOption(jsonOption())
    .action(async (nameOrId: string, { json }: { json?: boolean }) => {
      const key = view(await withKeys((repository, actor) => repository.revoke(actor, nameOrId)));
      if (json) printJson(key);
      else console.log(`The key "${key.name}" is revoked.`);
    });
}
