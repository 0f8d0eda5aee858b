import { Injectable } from '@nestjs/common';
import { Settings } from '#platform';
import { SigningKey, Store } from '#store';

/** The keys that the settings give, or else those in the database. */
@Injectable()
export class InstallationKeys {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
  ) {}

  async signing(): Promise<SigningKey> {
    return this.settings.signingKey ?? new SigningKey((await this.store.installation()).signingKey);
  }

  async pseudonyms(): Promise<string> {
    return this.settings.pseudonymKey ?? (await this.store.installation()).pseudonymKey;
  }
}
