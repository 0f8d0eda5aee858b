import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { fetchProvider, goToProvider } from '../api/provider.js';
import { setKey } from '../api/session.js';
import { Problem } from '../ui/states.js';

export function SignIn({ error = null }: { error?: Error | null }) {
  const [key, setTyped] = useState('');
  const { data: provider, error: noProvider } = useQuery({ queryKey: ['provider'], queryFn: fetchProvider });
  const redirect = useMutation({ mutationFn: goToProvider });
  return (
    <main className="sign-in">
      <form
        className="panel"
        onSubmit={(event) => {
          event.preventDefault();
          setKey(key.trim());
        }}
      >
        <h1>Highwater</h1>
        {provider && (
          <button type="button" className="primary" onClick={() => redirect.mutate(provider)}>
            Sign in with {new URL(provider.issuer).host}
          </button>
        )}
        <label>
          API key or access token
          <input
            type="password"
            autoFocus
            required
            pattern="\s*[!-~]+\s*"
            autoComplete="off"
            value={key}
            onChange={({ target }) => setTyped(target.value)}
          />
        </label>
        <Problem error={redirect.error ?? error ?? noProvider} />
        <button className={provider ? undefined : 'primary'}>Sign in</button>
        <p className="note">
          An administrator makes a key with <code>highwater keys create NAME</code>.
        </p>
      </form>
    </main>
  );
}
