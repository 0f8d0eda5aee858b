import { SingleBar } from 'cli-progress';
import type { RunView } from '#api';

/** On standard error: a bar on a terminal, and a line now and then in a log. */
export class ProgressBar {
  private readonly bar = new SingleBar({
    stream: process.stderr,
    format: '{bar} {percentage}%  {state}  {duration_formatted}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    linewrap: true,
  });
  private started = false;

  show({ status, progress: { fraction, shards, shardsDone, stage } }: RunView): void {
    const state =
      status === 'queued'
        ? 'waiting for a worker'
        : `${stage > 0 ? `stage ${stage + 1}, ` : ''}${shardsDone} of ${shards} shards`;
    if (this.started) this.bar.update(fraction, { state });
    else this.bar.start(1, fraction, { state });
    this.started = true;
  }

  stop(): void {
    this.bar.stop();
  }
}
