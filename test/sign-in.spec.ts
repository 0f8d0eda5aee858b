import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { complaints, describeWithBrowser, openPage } from './support/browser.js';
import { startApi } from './support/platform.js';
import { ROOT, start } from './support/processes.js';
import { freePort, newDatabase } from './support/servers.js';
import { tinyBook, tinySpec } from './support/tiny.js';

const shown = (page, text) => page.getByText(text).first().waitFor();
const button = (page, name) => page.getByRole('button', { name, exact: true });

describeWithBrowser('with an identity provider', () => {
  let api, issuer, port, tokens;

  async function signIn(user, path) {
    const page = await openPage(api.url + path, [issuer]);
    await page.getByRole('button', { name: /^Sign in with/ }).click();
    await page.getByLabel('User').fill(user);
    const answer = user && page.waitForResponse(`${issuer}/token`).then((response) => response.json());
    await page.getByLabel('User').press('Enter');
    tokens = await answer;
    return page;
  }

  beforeAll(async () => {
    const databaseUrl = await newDatabase();
    port = await freePort();
    issuer = `http://127.0.0.1:${port}`;
    const env = {
      DATABASE_URL: databaseUrl,
      HIGHWATER_OIDC_ISSUER: issuer,
      HIGHWATER_OIDC_AUDIENCE: 'highwater',
      HIGHWATER_OIDC_CLIENT_ID: 'highwater',
      HIGHWATER_OIDC_SCOPE: 'openid profile api',
      HIGHWATER_OIDC_ROLES_CLAIM: 'groups',
      HIGHWATER_OIDC_ROLE_MAP: '{"authors":"actuary","checkers":"approver"}',
      HIGHWATER_OIDC_ACCESS_TOKENS_ONLY: 'true',
      HIGHWATER_STRICT_APPROVAL: 'true',
    };
    api = await startApi({ env, databaseUrl }, ['--workers', 1]);
  });

  test('the log says why it cannot be used, until it can', async () => {
    expect((await api.send('GET', '/sign-in')).status).toBe(503);
    await api.server.printed(/ECONNREFUSED.*The identity provider cannot be used/);
    await start(process.execPath, [join(ROOT, 'test/support/provider.js'), port, api.url]).printed(
      /is listening/,
    );
    expect((await api.get('/sign-in')).provider.tokenEndpoint).toBe(`${issuer}/token`);
  });

  test('one person signs in and submits, even twice, and another signs in and approves', async () => {
    const template = await api.submit(tinySpec(await api.upload('portfolio', tinyBook(100))));
    const author = await signIn('author', `/new?from=${template}`);
    await shown(author, 'author · actuary');
    expect(author.url()).not.toContain('code=');
    // The first submission is accepted, and its answer lost.
    await author.route('**/v1/runs', async (route) => (await route.fetch()) && route.abort(), { times: 1 });
    await button(author, 'Start the run').click();
    await shown(author, 'The server cannot be reached.');
    expect(complaints.splice(0)).toEqual([expect.stringContaining('ERR_FAILED')]);
    await button(author, 'Start the run').click();
    await button(author, 'Report').waitFor();

    const checker = await signIn('checker', new URL(author.url()).pathname);
    await checker.getByLabel('I understand').check();
    await button(checker, 'Approve').click();
    await shown(checker, `is checker’s, and was issued by ${issuer}`);
    expect((await api.get('/v1/runs')).items).toMatchObject([
      { submittedBy: 'oidc:author', approval: { approvedBy: 'oidc:checker' } },
      { runId: template },
    ]);
  });

  test('an ID token is refused, though it has the audience and the groups', async () => {
    const me = (token) => api.send('GET', '/v1/me', undefined, { authorization: `Bearer ${token}` });
    expect((await me(tokens.access_token)).body.roles).toEqual(['approver']);
    expect((await me(tokens.id_token)).body).toMatchObject({
      status: 401,
      detail: expect.stringContaining('ID token'),
    });
  });

  test('a refusal by the provider is shown', async () => {
    await shown(await signIn('', '/'), 'Signing in failed: access_denied');
  });

  test('strict approval wants two named people, and a key that the author did not issue', async () => {
    const spec = tinySpec(await api.upload('portfolio', tinyBook(100)), { valuationDate: '2026-12-31' });
    const { runId } = await (await api.as('actuary', { person: 'author' })).run(spec);
    const answer = async (holder) =>
      (await (await api.as('approver', holder)).send('POST', `/v1/runs/${runId}/approve`)).body;
    expect((await answer({})).detail).toMatch(/is tied to no person/);
    expect((await answer({ person: 'checker', issuedBy: 'local:author' })).detail).toMatch(/author issued/);
    expect(
      (await answer({ person: 'checker', issuedBy: 'local:operator' })).approval.attestation,
    ).toMatchObject({
      issuedBy: 'local:operator',
      issuedByAuthor: false,
    });
  });
});
