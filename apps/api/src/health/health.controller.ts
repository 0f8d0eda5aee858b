import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Header, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Metrics, RunQueue } from '#platform';
import { Store } from '#store';
import { Needs } from '../access/permissions.js';

const PATIENCE_MS = 2000;

async function reach(name: string, probe: Promise<unknown>): Promise<void> {
  const answered = probe.then(
    () => true,
    () => false,
  );
  if (!(await Promise.race([answered, sleep(PATIENCE_MS, false, { ref: false })])))
    throw new ServiceUnavailableException(`The ${name} is out of reach`);
}

@Controller()
export class HealthController {
  constructor(
    private readonly store: Store,
    private readonly queue: RunQueue,
    private readonly metrics: Metrics,
  ) {}

  @Get('healthz')
  @Needs('nothing')
  @ApiOperation({ summary: 'Whether the process is up', security: [] })
  health(): { status: string } {
    return { status: 'ok' };
  }

  @Get('metrics')
  @Needs('nothing')
  @Header('Content-Type', 'text/plain; version=0.0.4')
  @ApiOperation({ summary: 'Metrics for Prometheus', security: [] })
  exposition(): Promise<string> {
    return this.metrics.exposition();
  }

  @Get('readyz')
  @Needs('nothing')
  @ApiOperation({ summary: 'Whether the database and the queue answer', security: [] })
  async readiness(): Promise<{ status: string }> {
    await reach('database', this.store.installationId());
    await reach('queue', this.queue.ping());
    return { status: 'ok' };
  }
}
