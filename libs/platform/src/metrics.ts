import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from 'prom-client';
import { Store } from '#store';

/** Counts and times only: nothing here names a user, a policy or a figure. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly registers = [this.registry];
  private readonly activeRuns = new Gauge({
    name: 'highwater_active_runs',
    help: 'Runs queued or running',
    registers: this.registers,
  });
  private readonly depth = new Gauge({
    name: 'highwater_queue_depth',
    help: 'Shards not yet computed',
    registers: this.registers,
  });
  private readonly stall = new Gauge({
    name: 'highwater_longest_stall_seconds',
    help: 'The longest that a running run has gone without finishing a shard',
    registers: this.registers,
  });
  private readonly wait = new Gauge({
    name: 'highwater_longest_wait_seconds',
    help: 'The longest that a queued run has waited for a worker',
    registers: this.registers,
  });
  private watchingProcess = false;

  readonly requests = new Histogram({
    name: 'highwater_request_seconds',
    help: 'Time to answer a request',
    labelNames: ['method', 'route', 'status'],
    registers: this.registers,
  });
  readonly steps = new Histogram({
    name: 'highwater_step_seconds',
    help: 'Time to compute a shard, or to combine a stage',
    labelNames: ['step'],
    buckets: [0.1, 0.3, 1, 3, 10, 30, 100],
    registers: this.registers,
  });
  readonly failures = new Counter({
    name: 'highwater_step_failures_total',
    help: 'Steps that threw',
    registers: this.registers,
  });
  readonly outages = new Counter({
    name: 'highwater_step_outages_total',
    help: 'Steps put off because the database or the queue failed',
    registers: this.registers,
  });

  constructor(private readonly store: Store) {}

  /** Prometheus's text format. */
  async exposition(): Promise<string> {
    // Only once someone asks, since watching the event loop has a cost.
    if (!this.watchingProcess) collectDefaultMetrics({ register: this.registry });
    this.watchingProcess = true;
    const queue = await this.store.shards.outstanding().catch(() => undefined);
    this.activeRuns.set(queue?.runs ?? NaN);
    this.depth.set(queue?.shards ?? NaN);
    this.stall.set(queue?.longestStall ?? NaN);
    this.wait.set(queue?.longestWait ?? NaN);
    return this.registry.metrics();
  }
}
