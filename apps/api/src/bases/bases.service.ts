import { randomUUID } from 'node:crypto';
import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { InputError, suggestion } from '#errors';
import { Settings } from '#platform';
import {
  basesNamedIn,
  basisInputs,
  sharedBasisSchema,
  validate,
  withSections,
  type BasisSections,
  type BasisUse,
} from '#runs';
import { Store, basisStatement, type Attestation, type ListedBasis } from '#store';
import { InstallationKeys } from '../access/installation-keys.js';
import type { Caller } from '../access/permissions.js';
import { independentApprover, isSameName } from '../approvals/independence.js';
import { DatasetsService } from '../datasets/datasets.service.js';

export interface BasisView {
  readonly id: string;
  readonly name: string;
  readonly version: number;
  /** The hash of its sections, in which each file stands as its own hash. */
  readonly datasetId: string;
  readonly note: string | null;
  readonly addedBy: string;
  readonly addedAt: string;
  readonly approval: {
    readonly approvedBy: string;
    readonly approvedAt: string;
    readonly attestation: Attestation;
  } | null;
}

/** A basis of a run, as it stands now. One that has not been added here has no name. */
export interface UsedBasis {
  readonly sections: readonly string[];
  readonly name?: string;
  readonly version?: number;
  readonly approval: BasisView['approval'];
}

const view = ({ person: _person, addedAt, approval, ...basis }: ListedBasis): BasisView => ({
  ...basis,
  addedAt: addedAt.toISOString(),
  approval: approval && {
    approvedBy: approval.approvedBy,
    approvedAt: approval.approvedAt.toISOString(),
    attestation: approval.attestation,
  },
});

/** Of versions that are listed newest first. */
const preferred = (versions: readonly ListedBasis[]): ListedBasis | undefined =>
  versions.find(({ approval }) => approval) ?? versions.at(0);

/** A file is known by its contents alone: a name beside it only chooses among the versions that have them. */
function versionOf(all: readonly ListedBasis[], { file, name, version }: BasisUse): ListedBasis | undefined {
  const holding = all.filter(({ datasetId }) => file === undefined || datasetId === file);
  const named = holding.filter(
    (basis) => isSameName(basis.name, name ?? null) && (version ?? basis.version) === basis.version,
  );
  return preferred(named) ?? (file === undefined ? undefined : preferred(holding));
}

@Injectable()
export class BasesService {
  constructor(
    private readonly store: Store,
    private readonly datasets: DatasetsService,
    private readonly keys: InstallationKeys,
    private readonly settings: Settings,
  ) {}

  /** The next version of a name. Asking again with the same contents adds nothing. */
  async add(
    { actor, person }: Caller,
    { name, dataset, note }: { name: string; dataset: string; note?: string },
  ): Promise<BasisView> {
    const sections = validate(sharedBasisSchema, await this.sectionsOf(dataset, 'dataset'), name);
    for (const input of basisInputs(sections)) if (!input.shipped) await this.datasets.reading(input);
    const id = await this.store.exclusively('bases', async ({ bases }) => {
      const last = (await bases.all()).find((basis) => isSameName(basis.name, name));
      if (last?.datasetId === dataset) return last.id;
      const basis = { id: randomUUID(), name: last?.name ?? name.trim(), version: (last?.version ?? 0) + 1 };
      await bases.add({ ...basis, datasetId: dataset, note: note ?? null, addedBy: actor, person });
      return basis.id;
    });
    return view(await this.find(id));
  }

  async approve(caller: Caller, id: string): Promise<BasisView> {
    const basis = await this.find(id);
    const approver = independentApprover(
      caller,
      { actor: basis.addedBy, person: basis.person },
      this.settings.strictApproval,
      'basis',
    );
    const [key, installation] = [await this.keys.signing(), await this.store.installationId()];
    await this.store.exclusively('bases', async ({ bases }) => {
      if ((await bases.all()).some((other) => other.id === id && other.approval))
        throw new ConflictException(`Version ${basis.version} of that basis has been approved already`);
      await bases.approve(id, caller.actor, (approvedAt) => ({
        ...approver,
        ...key.sign(
          'basis',
          basisStatement(installation, basis, { approvedBy: caller.actor, approvedAt }, approver),
        ),
      }));
    });
    return view(await this.find(id));
  }

  async list(name?: string): Promise<{ items: BasisView[] }> {
    const all = await this.store.bases.all();
    return { items: all.filter((basis) => name === undefined || isSameName(basis.name, name)).map(view) };
  }

  /** The newest version of each name, where it is not approved and `mayApprove` accepts its author. */
  async awaiting(mayApprove: (actor: string, person: string | null) => boolean): Promise<BasisView[]> {
    const all = await this.store.bases.all();
    return all
      .filter((basis, i) => all[i - 1]?.name !== basis.name)
      .filter(({ approval, addedBy, person }) => !approval && mayApprove(addedBy, person))
      .map(view);
  }

  /** The version that a specification would be given. */
  async named(use: BasisUse): Promise<BasisView & { sections: BasisSections }> {
    const basis = this.required(await this.store.bases.all(), use, 'name');
    return { ...view(basis), sections: await this.sectionsOf(basis.datasetId, 'name') };
  }

  /** The specification as it is stored: with its bases' sections, and with the dataset, name and version of each. */
  async expand(document: unknown): Promise<object> {
    const uses = basesNamedIn(document);
    if (uses.length === 0) return document as object;
    const all = await this.store.bases.all();
    const bases = [];
    for (const [i, use] of uses.entries()) {
      const known = use.file === undefined ? this.required(all, use, `basis[${i}]`) : versionOf(all, use);
      const file = use.file ?? known?.datasetId ?? '';
      const sections = await this.sectionsOf(file, `basis[${i}]`);
      bases.push({
        use: { file, ...(known && { name: known.name, version: known.version }), take: use.take },
        sections,
      });
    }
    return withSections(document as object, bases);
  }

  async usedBy(spec: object): Promise<UsedBasis[]> {
    const uses = basesNamedIn(spec);
    const all = uses.length > 0 ? await this.store.bases.all() : [];
    return uses.map((use) => {
      const known = versionOf(all, use);
      return {
        sections: use.take ?? [],
        name: known?.name,
        version: known?.version,
        approval: known ? view(known).approval : null,
      };
    });
  }

  /** A quarter is warned of a basis that is not approved, and any run of one that an approved version has followed. */
  async warningsOf(kind: string, spec: object): Promise<string[]> {
    const warnings: string[] = [];
    for (const { sections, name, version = 0, approval } of await this.usedBy(spec)) {
      const which = `The basis of the ${sections.join(' and ')}${name === undefined ? '' : `, ${name} version ${version},`}`;
      const later =
        name && (await this.list(name)).items.find((basis) => basis.approval && basis.version > version);
      if (later) warnings.push(`${which} has been followed by the approved version ${later.version}.`);
      if (!approval && kind === 'quarter')
        warnings.push(`${which} was not approved when this run was submitted.`);
    }
    return warnings;
  }

  private required(all: readonly ListedBasis[], use: BasisUse, path: string): ListedBasis {
    const found = versionOf(all, use);
    if (found) return found;
    const { name = '', version } = use;
    const cause = all.some((basis) => isSameName(basis.name, name))
      ? `the basis "${name}" has no version ${version}`
      : `no basis is named "${name}"${suggestion(name, [...new Set(all.map((basis) => basis.name))])}`;
    throw new InputError({ path, cause });
  }

  private async sectionsOf(dataset: string, path: string): Promise<BasisSections> {
    return (await this.datasets.reading({ kind: 'basis', name: dataset, path: [path] })).content;
  }

  private async find(id: string): Promise<ListedBasis> {
    const basis = (await this.store.bases.all()).find((each) => each.id === id);
    if (!basis) throw new NotFoundException(`No version of a basis has the id "${id}"`);
    return basis;
  }
}
