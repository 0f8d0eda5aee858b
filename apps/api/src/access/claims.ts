// What the claims of a token that has been verified say of its holder.
import type { JWTHeaderParameters, JWTPayload } from 'jose';
import type { OidcSettings } from '#platform';
import { ROLES, type Role } from '#store';

/** A claim's name may hold dots itself, or they may lead into an object. */
function claimAt(holder: unknown, path: string): unknown {
  if (typeof holder !== 'object' || holder === null) return undefined;
  for (const [name, value] of Object.entries(holder)) {
    const found: unknown =
      path === name
        ? value
        : path.startsWith(`${name}.`)
          ? claimAt(value, path.slice(name.length + 1))
          : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

export const nameAt = (payload: JWTPayload, claim: string): string | null => {
  const value = claimAt(payload, claim);
  return /string|number/.test(typeof value) && /^\P{Cc}{1,255}$/u.test(String(value)) ? String(value) : null;
};

/** With a map, only what it names counts, so that the provider's own "admin" is not ours. */
export function rolesIn(payload: JWTPayload, { rolesClaim, roleMap }: OidcSettings): Role[] {
  const theirs = [claimAt(payload, rolesClaim)].flat();
  const ours = roleMap
    ? Object.entries(roleMap).flatMap(([name, role]) => (theirs.includes(name) ? [role] : []))
    : theirs;
  return ROLES.filter((role) => ours.includes(role));
}

/** For the log. */
export function whyNoRole(payload: JWTPayload, { rolesClaim, roleMap }: OidcSettings): string {
  if (claimAt(payload, rolesClaim) !== undefined)
    return `its claim "${rolesClaim}" holds ${roleMap ? 'nothing that HIGHWATER_OIDC_ROLE_MAP names' : 'none of our roles'}`;
  // Entra ID leaves the groups out of a token when there are over 200, and says where to ask.
  return claimAt(payload._claim_names, rolesClaim) !== undefined || payload.hasgroups
    ? 'the user is in too many groups for the provider to list them; use app roles'
    : `it has no claim "${rolesClaim}"`;
}

/**
 * Nothing marks an ID token as one, so this asks for a provider's mark of an access token: the header's type in RFC 9068,
 * Keycloak's `typ` claim, or Entra ID's scopes or record of how the client proved itself.
 */
export function isAccessToken({ typ = '' }: JWTHeaderParameters, payload: JWTPayload): boolean {
  if (payload.typ !== undefined) return payload.typ === 'Bearer';
  return (
    /^(?:application\/)?at\+jwt$/i.test(typ) ||
    ['scp', 'azpacr', 'appidacr'].some((claim) => claim in payload)
  );
}
