// Reads each file that its parent sends, with the last build. The parent caps this process's heap and time.
import { bytesSource, inspectFile, parseDocument } from '#formats';

async function read({ kind, bytes, options }) {
  if (kind === 'specification') {
    try {
      parseDocument('in', bytes);
      return { ok: true, faults: [] };
    } catch (error) {
      if (error.name !== 'InputError') throw error;
      return { ok: false, faults: error.faults };
    }
  }
  const given = { valuationDate: '2026-09-30', ...options };
  // An inspection runs the kind's reader, and lets through any error but an InputError.
  const { ok, faults, content, columns, preview } = await inspectFile(kind, bytesSource('in', bytes), given);
  if (preview.some(({ cells }) => cells.length !== columns.length)) throw new Error('the preview is ragged');
  JSON.stringify(content, (key, value) => {
    if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
    return value;
  });
  return { ok, faults };
}

process.on('message', (request) =>
  read(request).then(
    (outcome) => process.send({ ...outcome, megabytes: process.resourceUsage().maxRSS / 1024 }),
    (error) => process.send({ crash: error.stack }),
  ),
);
