import { useState } from 'react';
import { api, at, type Run } from '../api/client.js';
import { useMay } from '../api/queries.js';
import { Tags } from '../ui/layout.js';
import { Action } from '../ui/states.js';

function Form({ run, close }: { run: Run; close: () => void }) {
  const [label, setLabel] = useState({
    name: run.name ?? '',
    note: run.note ?? '',
    tags: run.tags.join(', '),
  });
  const field = (key: keyof typeof label, title: string, size: number) => (
    <label className="filter">
      <span>{title}</span>
      <input
        size={size}
        value={label[key]}
        onChange={({ target }) => setLabel({ ...label, [key]: target.value })}
      />
    </label>
  );
  const save = async (): Promise<void> => {
    const tags = label.tags.split(',').filter((tag) => tag.trim());
    await api.POST('/v1/runs/{id}/label', { ...at(run.runId), body: { ...label, tags } });
    close();
  };
  return (
    <div className="notice approve">
      {field('name', 'Name', 28)}
      {field('note', 'Note on the run', 40)}
      {field('tags', 'Tags, with commas between', 20)}
      <Action primary run={save}>
        Save
      </Action>
      <button onClick={close}>Cancel</button>
    </div>
  );
}

export function Label({ run }: { run: Run }) {
  const [editing, setEditing] = useState(false);
  const mayEdit = useMay('run');
  if (editing) return <Form run={run} close={() => setEditing(false)} />;
  return (
    <p className="facts">
      {run.note && <span>{run.note}</span>}
      {run.tags.length > 0 && <Tags run={run} />}
      {mayEdit && <button onClick={() => setEditing(true)}>Name, note and tags</button>}
    </p>
  );
}
