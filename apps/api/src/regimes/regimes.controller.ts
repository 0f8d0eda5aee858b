import { Controller, Get, NotFoundException, Param } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { REGIME_NAMES, REGIMES, summaryOf, type Regime, type RegimeSummary } from '#capital';
import { suggestion } from '#errors';
import type { Page } from '#store';
import { Needs } from '../access/permissions.js';

@Controller('v1/regimes')
export class RegimesController {
  @Get()
  @Needs('read')
  @ApiOperation({ summary: 'The capital regimes' })
  list(): Page<RegimeSummary> {
    return { items: REGIMES.map(summaryOf), nextCursor: null };
  }

  @Get(':name')
  @Needs('read')
  @ApiOperation({ summary: 'A regime’s parameters, each with its source and whether it is confirmed' })
  get(@Param('name') name: string): Regime {
    const regime = REGIMES.find((known) => known.name === name);
    if (!regime) throw new NotFoundException(`There is no regime "${name}"${suggestion(name, REGIME_NAMES)}`);
    return regime;
  }
}
