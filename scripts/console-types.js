// Generates the console's types from the built API's OpenAPI document. Nothing is started or connected to.
import 'reflect-metadata';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import openapiTS, { astToString } from 'openapi-typescript';
import { ApiModule, openApiDocument } from '#api';
import { PlatformModule } from '#platform';

const root = { module: class Root {}, imports: [PlatformModule.outline(), ApiModule.register()] };
const app = await NestFactory.create(root, { preview: true, logger: ['error'] });
const types = await openapiTS(JSON.stringify(openApiDocument(app)), {
  defaultNonNullable: false,
  silent: true,
});
writeFileSync(join(import.meta.dirname, '../apps/web/src/api/schema.generated.ts'), astToString(types));
