/**
 * A slot is one of the four places where an edge meets a crossing: slot 4x + i is entry i of crossing x. Entries run
 * counter-clockwise, so even slots lie on the under-strand and odd slots on the over-strand. The corner of a crossing
 * between a slot and the next one goes by the number of that slot.
 */

export function crossingOf(slot: number): number {
  return slot >> 2;
}

/** The slot that lies `quarterTurns` further counter-clockwise at the same crossing. */
export function turn(slot: number, quarterTurns: number): number {
  return (slot & ~3) | ((slot + quarterTurns) & 3);
}

/** The slot across the crossing, on the same strand. */
export function opposite(slot: number): number {
  return slot ^ 2;
}

/** For each slot, the slot at the other end of its edge. Every label must occur exactly twice. */
export function partnerSlots(crossings: readonly (readonly number[])[]): Int32Array {
  const partner = new Int32Array(4 * crossings.length);
  const seenAt = new Map<number, number>();
  for (let slot = 0; slot < partner.length; slot++) {
    const label = crossings[crossingOf(slot)][slot & 3];
    const other = seenAt.get(label);
    if (other === undefined) {
      seenAt.set(label, slot);
    } else {
      partner[slot] = other;
      partner[other] = slot;
    }
  }
  return partner;
}
