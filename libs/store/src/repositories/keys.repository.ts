import { randomBytes, randomUUID } from 'node:crypto';
import { IsNull, type EntityManager } from 'typeorm';
import { InputError } from '#errors';
import { ApiKey, type Role } from '../entities.js';
import { sha256 } from '../hash.js';
import { AuditRepository } from './audit.repository.js';

/** 256 random bits: too many to guess, so a fast hash is enough to store it. */
export const newSecret = (): string => `hw_${randomBytes(32).toString('base64url')}`;

export class KeysRepository {
  constructor(private readonly manager: EntityManager) {}

  /** The secret is returned once and never stored. */
  create(
    actor: string,
    name: string,
    role: Role,
  ): Promise<{ id: string; name: string; role: Role; key: string }> {
    return this.manager.transaction(async (manager) => {
      if (await manager.existsBy(ApiKey, { name, revokedAt: IsNull() }))
        throw new InputError(`A key named "${name}" is in use. Revoke it first, or choose another name`);
      const [id, key] = [randomUUID(), newSecret()];
      await manager.insert(ApiKey, { id, name, role, hash: sha256(key) });
      await new AuditRepository(manager).record(actor, 'key.created', id, { name, role });
      return { id, name, role, key };
    });
  }

  revoke(actor: string, nameOrId: string): Promise<ApiKey> {
    return this.manager.transaction(async (manager) => {
      const live = await manager.find(ApiKey, {
        where: { revokedAt: IsNull() },
        lock: { mode: 'pessimistic_write' },
      });
      const key = live.find(({ id, name }) => nameOrId === id || nameOrId === name);
      if (!key) throw new InputError(`No key in use has the name or id "${nameOrId}"`);
      await manager.update(ApiKey, { id: key.id }, { revokedAt: () => 'now()' });
      await new AuditRepository(manager).record(actor, 'key.revoked', key.id, { name: key.name });
      return manager.findOneByOrFail(ApiKey, { id: key.id });
    });
  }

  list(): Promise<ApiKey[]> {
    return this.manager.find(ApiKey, { order: { createdAt: 'ASC' } });
  }

  findLive(secret: string): Promise<ApiKey | null> {
    return this.manager.findOneBy(ApiKey, { hash: sha256(secret), revokedAt: IsNull() });
  }
}
