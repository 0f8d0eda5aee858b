import { readFileSync } from 'node:fs';
import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { describeDocuments } from './document.js';

type Schemas = NonNullable<NonNullable<OpenAPIObject['components']>['schemas']>;

/** Requests are described by their zod schemas, and responses by scripts/describe-responses.js. */
export function openApiDocument(app: INestApplication): OpenAPIObject {
  const about = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Highwater')
    .setVersion('1')
    .addBearerAuth()
    .addSecurityRequirements('bearer');
  describeDocuments();
  const document = SwaggerModule.createDocument(app, about.build());
  const built = readFileSync(new URL('./responses.json', import.meta.url), 'utf8');
  const { operations, schemas } = JSON.parse(built) as { operations: Partial<Schemas>; schemas: Schemas };
  for (const { get, post } of Object.values(document.paths))
    for (const operation of [get, post]) {
      const schema = operations[operation?.operationId ?? ''];
      for (const response of Object.values(operation?.responses ?? {}))
        if (schema && response) Object.assign(response, { content: { 'application/json': { schema } } });
    }
  return {
    ...document,
    components: { ...document.components, schemas: { ...document.components?.schemas, ...schemas } },
  };
}
