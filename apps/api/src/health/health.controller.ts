import { Controller, Get, Header, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Log, Metrics, RunQueue, endsWithin } from '#platform';
import { Store } from '#store';
import { Needs } from '../access/permissions.js';

const PATIENCE_MS = 2000;

/** The cause goes to the log alone, since anyone may ask. */
async function reach(name: string, probe: Promise<unknown>, log: Log): Promise<void> {
  try {
    if (!(await endsWithin(PATIENCE_MS, probe))) throw new Error('it does not answer');
  } catch (error) {
    log.warn(`The ${name} is not ready`, error);
    throw new ServiceUnavailableException(`The ${name} is out of reach, or takes no writes`);
  }
}

@Controller()
export class HealthController {
  constructor(
    private readonly store: Store,
    private readonly queue: RunQueue,
    private readonly metrics: Metrics,
    private readonly log: Log,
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
  @ApiOperation({ summary: 'Whether the database and the queue take writes', security: [] })
  async readiness(): Promise<{ status: string }> {
    await reach('database', this.store.ping(), this.log);
    await reach('queue', this.queue.ping(), this.log);
    return { status: 'ok' };
  }
}
