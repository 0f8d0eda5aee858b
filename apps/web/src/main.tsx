import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useMemo } from 'react';
import { createRoot } from 'react-dom/client';
import { Link, Route, Switch, useLocation } from 'wouter';
import { ApiError } from './api/client.js';
import { returnFromProvider, signOut } from './api/provider.js';
import { useMay, useMe } from './api/queries.js';
import { signInFromLink, useKey } from './api/session.js';
import { AuditPage } from './pages/audit.js';
import { BasisPage } from './pages/basis.js';
import { DataPage, DatasetPage } from './pages/data.js';
import { HomePage } from './pages/home.js';
import { NewRunPage } from './pages/new-run.js';
import { ProductPage, ProductsPage } from './pages/products.js';
import { RunPage } from './pages/run.js';
import { RunsPage } from './pages/runs.js';
import { SignIn } from './pages/sign-in.js';
import './style.css';
import './form/form.css';
import { Empty, Loaded } from './ui/states.js';

function Shell() {
  const [location] = useLocation();
  const me = useMe();
  const mayRun = useMay('run');
  if (me.error instanceof ApiError && [401, 403].includes(me.error.status))
    return <SignIn error={me.error} />;
  const sections = [
    ['/', 'Home'],
    ['/runs', 'Runs'],
    ...(mayRun ? [['/new', 'New run']] : []),
    ['/products', 'Products'],
    ['/data', 'Data'],
    ['/audit', 'Audit'],
  ];
  return (
    <>
      <header className="top">
        <strong>Highwater</strong>
        <nav aria-label="Main">
          {sections.map(([href, label]) => (
            <Link
              key={href}
              href={href}
              aria-current={`/${location.split('/')[1]}` === href ? 'page' : undefined}
            >
              {label}
            </Link>
          ))}
        </nav>
        <span>{me.data && `${me.data.person ?? me.data.actor} · ${me.data.roles.join(', ')}`}</span>
        <button onClick={signOut}>Sign out</button>
      </header>
      <main>
        <Loaded query={me}>
          {() => (
            <Switch>
              <Route path="/" component={HomePage} />
              <Route path="/runs" component={RunsPage} />
              <Route path="/runs/:id/:tab?">{({ id, tab }) => <RunPage key={id} id={id} tab={tab} />}</Route>
              <Route path="/new">
                {mayRun ? <NewRunPage /> : <Empty>Your role cannot start runs.</Empty>}
              </Route>
              <Route path="/products" component={ProductsPage} />
              <Route path="/products/:id">{({ id }) => <ProductPage key={id} id={id} />}</Route>
              <Route path="/data" component={DataPage} />
              <Route path="/data/basis" component={BasisPage} />
              <Route path="/data/:id">{({ id }) => <DatasetPage id={id} />}</Route>
              <Route path="/audit/:tab?">{({ tab }) => <AuditPage tab={tab} />}</Route>
              <Route>
                <Empty>There is no such page.</Empty>
              </Route>
            </Switch>
          )}
        </Loaded>
      </main>
    </>
  );
}

function App({ failure }: { failure: Error | null }) {
  const key = useKey();
  // Nothing that one user has fetched is shown to the next.
  const client = useMemo(
    () =>
      new QueryClient({
        defaultOptions: {
          queries: { retry: false, networkMode: 'always' },
          mutations: { networkMode: 'always' },
        },
      }),
    [key],
  );
  return (
    <QueryClientProvider client={client}>
      {key ? <Shell key={key} /> : <SignIn error={failure} />}
    </QueryClientProvider>
  );
}

signInFromLink();
addEventListener('hashchange', signInFromLink);
const failure = await returnFromProvider().then(
  () => null,
  (error: Error) => error,
);
createRoot(document.getElementById('root') as HTMLElement).render(<App failure={failure} />);
