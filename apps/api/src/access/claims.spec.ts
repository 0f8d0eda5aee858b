// Tokens shaped as each provider documents them. The values are made up.
import { expect, test } from '@jest/globals';
import { isAccessToken, rolesIn, whyNoRole } from './claims.js';

const JWT = { alg: 'RS256', typ: 'JWT' };
const keycloak = {
  typ: 'Bearer',
  azp: 'console',
  realm_access: { roles: ['admin', 'offline_access'] },
  resource_access: { 'highwater.api': { roles: ['actuary'] } },
  groups: ['/valuation/sign-off'],
};

test.each([
  ['RFC 9068’s access token', true, { ...JWT, typ: 'at+jwt' }, { client_id: 'console' }],
  ['Keycloak’s access token', true, JWT, keycloak],
  ['Keycloak’s ID token', false, JWT, { ...keycloak, typ: 'ID' }],
  ['Keycloak’s logout token', false, JWT, { typ: 'Logout' }],
  [
    'Entra ID’s access token for a user',
    true,
    JWT,
    { scp: 'access', azp: 'console', azpacr: '0', ver: '2.0' },
  ],
  ['Entra ID’s access token for a program', true, JWT, { roles: ['actuary'], azpacr: '1', ver: '2.0' }],
  ['Entra ID’s version 1 access token', true, JWT, { appid: 'program', appidacr: '2', ver: '1.0' }],
  ['Entra ID’s ID token', false, JWT, { roles: ['admin'], nonce: 'n', preferred_username: 'u', ver: '2.0' }],
])('%s is an access token: %s', (_name, expected, header, payload) =>
  expect(isAccessToken(header, payload)).toBe(expected),
);

test('a client’s roles, or a map, keep the realm’s admin from being ours', () => {
  expect(rolesIn(keycloak, { rolesClaim: 'resource_access.highwater.api.roles' })).toEqual(['actuary']);
  expect(rolesIn(keycloak, { rolesClaim: 'realm_access.roles', roleMap: { valuers: 'actuary' } })).toEqual(
    [],
  );
  expect(rolesIn(keycloak, { rolesClaim: 'groups', roleMap: { '/valuation/sign-off': 'approver' } })).toEqual(
    ['approver'],
  );
  expect(rolesIn({ groups: ['constructor'] }, { rolesClaim: 'groups', roleMap: {} })).toEqual([]);
});

test('groups that Entra ID has left out are told from a missing claim', () => {
  expect(whyNoRole({ _claim_names: { groups: 'src1' } }, { rolesClaim: 'groups' })).toMatch(
    /too many groups/,
  );
  expect(whyNoRole({}, { rolesClaim: 'groups' })).toBe('it has no claim "groups"');
});
