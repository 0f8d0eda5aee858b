import { useState } from 'react';
import { setKey } from '../api/session.js';
import { Problem } from '../ui/states.js';

export function SignIn({ error = null }: { error?: Error | null }) {
  const [key, setTyped] = useState('');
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
        <Problem error={error} />
        <button className="primary">Sign in</button>
        <p className="note">
          An administrator makes a key with <code>highwater keys create NAME</code>.
        </p>
      </form>
    </main>
  );
}
