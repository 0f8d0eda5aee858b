import { Controller, Get, NotFoundException, Param } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { suggestion } from '#errors';
import { SCHEMA_NAMES, jsonSchemaOf } from '#runs';
import { Needs } from '../access/permissions.js';

/** They hold no data, and an editor cannot send a key. */
@Controller('schemas')
export class SchemasController {
  @Get(':name.json')
  @Needs('nothing')
  @ApiOperation({ summary: 'The JSON Schema of a run’s specification, a product or a shared basis' })
  get(@Param('name') name: string): object {
    if (SCHEMA_NAMES.includes(name)) return jsonSchemaOf(name);
    throw new NotFoundException(`There is no schema "${name}"${suggestion(name, SCHEMA_NAMES)}`);
  }
}
