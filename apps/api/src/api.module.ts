import {
  Module,
  StandardSchemaValidationPipe,
  type DynamicModule,
  type INestApplication,
} from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { InputError } from '#errors';
import { AccessGuard, LOCAL_USER, type LocalUser } from './access/access.guard.js';
import { AuditController } from './audit/audit.controller.js';
import { DatasetsController } from './datasets/datasets.controller.js';
import { DatasetsService } from './datasets/datasets.service.js';
import { HealthController } from './health/health.controller.js';
import { ProblemFilter } from './http/problem.filter.js';
import { PriceController } from './price/price.controller.js';
import { PriceService } from './price/price.service.js';
import { PoliciesController } from './runs/policies.controller.js';
import { ResultsService } from './runs/results.service.js';
import { RunsController } from './runs/runs.controller.js';
import { RunsService } from './runs/runs.service.js';

const validation = new StandardSchemaValidationPipe({
  exceptionFactory: (issues) =>
    new InputError(
      issues.map(({ path = [], message }) => ({
        path: path.map((key) => String(typeof key === 'object' ? key.key : key)).join('.'),
        cause: message,
      })),
    ),
});

@Module({})
export class ApiModule {
  static register(localUser?: LocalUser): DynamicModule {
    return {
      module: ApiModule,
      controllers: [
        DatasetsController,
        RunsController,
        PoliciesController,
        PriceController,
        AuditController,
        HealthController,
      ],
      providers: [
        { provide: LOCAL_USER, useValue: localUser ?? null },
        { provide: APP_GUARD, useClass: AccessGuard },
        { provide: APP_FILTER, useClass: ProblemFilter },
        { provide: APP_PIPE, useValue: validation },
        DatasetsService,
        RunsService,
        ResultsService,
        PriceService,
      ],
    };
  }
}

export function configureApi(app: INestApplication): void {
  const about = new DocumentBuilder()
    .setTitle('Highwater')
    .setVersion('1')
    .addBearerAuth()
    .addSecurityRequirements('bearer');
  SwaggerModule.setup('docs', app, (): OpenAPIObject => SwaggerModule.createDocument(app, about.build()));
}
