import { randomBytes, randomUUID } from 'node:crypto';
import { IsNull, type EntityManager } from 'typeorm';
import { InputError } from '#errors';
import { ApiKey, type Role } from '../entities.js';
import { sha256 } from '../hash.js';
import { AuditRepository } from './audit.repository.js';

/** 256 random bits: too many to guess, so a fast hash is enough to store it. */
export const newSecret = (): string => `hw_${randomBytes(32).toString('base64url')}`;

/** `issuedBy` is the actor who made it, as the trail records. */
export type IssuedKey = ApiKey & { readonly issuedBy: string | null };

export class KeysRepository {
  constructor(private readonly manager: EntityManager) {}

  /** The secret is returned once and never stored. */
  create(
    actor: string,
    name: string,
    role: Role,
    person: string | null = null,
  ): Promise<Pick<IssuedKey, 'id' | 'name' | 'role' | 'person' | 'issuedBy'> & { key: string }> {
    return this.manager.transaction(async (manager) => {
      if (await manager.existsBy(ApiKey, { name, revokedAt: IsNull() }))
        throw new InputError(`A key named "${name}" is in use. Revoke it first, or choose another name`);
      const [id, key] = [randomUUID(), newSecret()];
      await manager.insert(ApiKey, { id, name, role, person, hash: sha256(key) });
      await new AuditRepository(manager).record(actor, 'key.created', id, { name, role, person });
      return { id, name, role, person, issuedBy: actor, key };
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

  list(): Promise<IssuedKey[]> {
    return this.select('true');
  }

  async findLive(secret: string): Promise<IssuedKey | null> {
    return (await this.select('k.hash = $1 AND revoked_at IS NULL', sha256(secret))).at(0) ?? null;
  }

  private select(condition: string, ...values: string[]): Promise<IssuedKey[]> {
    return this.manager.query(
      `SELECT id, name, role, person, k.hash, created_at AS "createdAt", revoked_at AS "revokedAt", actor AS "issuedBy"
       FROM api_keys k LEFT JOIN audit_entries ON subject = id::text AND action = 'key.created'
       WHERE ${condition} ORDER BY created_at`,
      values,
    );
  }
}
