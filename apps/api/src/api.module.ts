import { Module, StandardSchemaValidationPipe, type DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { SwaggerModule } from '@nestjs/swagger';
import type { NextFunction, Request, Response } from 'express';
import { InputError } from '#errors';
import { Log, Metrics } from '#platform';
import { AccessGuard, LOCAL_USER, type LocalUser } from './access/access.guard.js';
import { InstallationKeys } from './access/installation-keys.js';
import { IdentityProvider } from './access/oidc.js';
import { PersonalDataInterceptor } from './access/personal.js';
import { RemovalsController } from './removals/removals.controller.js';
import { RemovalsService } from './removals/removals.service.js';
import { MeController } from './access/me.controller.js';
import { ApprovalsController } from './approvals/approvals.controller.js';
import { ApprovalsService } from './approvals/approvals.service.js';
import { AuditService } from './audit/audit.service.js';
import { BasesController } from './bases/bases.controller.js';
import { BasesService } from './bases/bases.service.js';
import { BundlesController } from './bundles/bundles.controller.js';
import { BundlesService } from './bundles/bundles.service.js';
import { ComparisonService } from './runs/comparison.service.js';
import { ProjectionsController } from './runs/projections.controller.js';
import { ProjectionsService } from './runs/projections.service.js';
import { ResolverService } from './runs/resolver.service.js';
import { AuditController } from './audit/audit.controller.js';
import { DatasetsController } from './datasets/datasets.controller.js';
import { DatasetsService } from './datasets/datasets.service.js';
import { InspectController } from './datasets/inspect.controller.js';
import { ProductsService } from './datasets/products.service.js';
import { ReadingsService } from './datasets/readings.service.js';
import { HealthController } from './health/health.controller.js';
import { serveConsole } from './http/console.js';
import { Documents } from './http/document.js';
import { openApiDocument } from './http/openapi.js';
import { ProblemFilter } from './http/problem.filter.js';
import { PlansController } from './plans/plans.controller.js';
import { PlansService } from './plans/plans.service.js';
import { LibraryService } from './products/library.service.js';
import { ProductsController } from './products/products.controller.js';
import { SchemasController } from './schemas/schemas.controller.js';
import { PriceController } from './price/price.controller.js';
import { PriceService } from './price/price.service.js';
import { RegimesController } from './regimes/regimes.controller.js';
import { ReportsController } from './reports/reports.controller.js';
import { ReportsService } from './reports/reports.service.js';
import { OverviewController } from './overview/overview.controller.js';
import { OverviewService } from './overview/overview.service.js';
import { LabelsController } from './runs/labels.controller.js';
import { LabelsService } from './runs/labels.service.js';
import { StressesController } from './runs/stresses.controller.js';
import { EstimatesController } from './runs/estimates.controller.js';
import { PoliciesController } from './runs/policies.controller.js';
import { ResultsService } from './runs/results.service.js';
import { RunsController } from './runs/runs.controller.js';
import { RunsService } from './runs/runs.service.js';
import { Threads } from './threads/threads.service.js';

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
  /** `oneCaller`: it serves only the command that started it. */
  static register(localUser?: LocalUser, oneCaller = false): DynamicModule {
    return {
      module: ApiModule,
      controllers: [
        DatasetsController,
        InspectController,
        RunsController,
        ReportsController,
        EstimatesController,
        ProjectionsController,
        LabelsController,
        StressesController,
        OverviewController,
        PoliciesController,
        PlansController,
        ProductsController,
        SchemasController,
        PriceController,
        RegimesController,
        ApprovalsController,
        BasesController,
        BundlesController,
        RemovalsController,
        AuditController,
        MeController,
        HealthController,
      ],
      providers: [
        { provide: LOCAL_USER, useValue: localUser ?? null },
        { provide: APP_GUARD, useClass: AccessGuard },
        { provide: APP_FILTER, useClass: ProblemFilter },
        { provide: APP_PIPE, useValue: validation },
        { provide: APP_INTERCEPTOR, useClass: PersonalDataInterceptor },
        { provide: Threads, inject: [Log], useFactory: (log: Log) => new Threads(oneCaller, log) },
        Documents,
        ReadingsService,
        IdentityProvider,
        InstallationKeys,
        RemovalsService,
        DatasetsService,
        ProductsService,
        ResolverService,
        RunsService,
        LabelsService,
        OverviewService,
        ComparisonService,
        ApprovalsService,
        BasesService,
        BundlesService,
        AuditService,
        ProjectionsService,
        ResultsService,
        ReportsService,
        PlansService,
        LibraryService,
        PriceService,
      ],
    };
  }
}

/** What a worker alone serves, if it is given a port. */
@Module({ controllers: [HealthController], providers: [{ provide: APP_FILTER, useClass: ProblemFilter }] })
export class HealthModule {}

export function configureApi(app: NestExpressApplication): void {
  const { requests } = app.get(Metrics);
  app.use((request: Request, response: Response, next: NextFunction) => {
    const timer = requests.startTimer({ method: request.method });
    // The route's pattern, since a path holds users' ids.
    const route = (): string => (request.route as { path?: string } | undefined)?.path ?? 'other';
    response.once('close', () => timer({ route: route(), status: response.statusCode }));
    response.setHeader('X-Content-Type-Options', 'nosniff');
    next();
  });
  serveConsole(app);
  SwaggerModule.setup('docs', app, () => openApiDocument(app));
}
