import type { Movement, MovementsFile } from '#policy';
import { decodeFrame, encodeFrame } from './frame.js';

/** Movements name policies, so they stay in chunks, which can be erased, and out of a run's basis. */
export const MOVEMENT_BLOCK = 2048;

export function encodeMovements({ movements }: MovementsFile): {
  content: { movements: number };
  chunks: Uint8Array[];
} {
  const chunks = Array.from({ length: Math.ceil(movements.length / MOVEMENT_BLOCK) }, (_, i) =>
    encodeFrame(movements.slice(i * MOVEMENT_BLOCK, (i + 1) * MOVEMENT_BLOCK), {}),
  );
  return { content: { movements: movements.length }, chunks };
}

export const decodeMovements = (chunk: Uint8Array): Movement[] =>
  decodeFrame<Movement[], never>(chunk).header;
