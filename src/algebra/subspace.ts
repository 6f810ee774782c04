import { apply, leadingIndex, type LinearMap, unitVector, type Vector } from './f2.js';

/** Brings vectors to echelon form. Each carries a tag, which is added along with it. */
class Echelon {
  readonly byLead = new Map<number, [vector: Vector, tag: Vector]>();

  /** Returns the tag that is left if the vector depends on the earlier ones, and otherwise keeps the vector. */
  insert(vector: Vector, tag: Vector): Vector | undefined {
    while (vector !== 0n) {
      const lead = leadingIndex(vector);
      const pivot = this.byLead.get(lead);
      if (pivot === undefined) {
        this.byLead.set(lead, [vector, tag]);
        return undefined;
      }
      vector ^= pivot[0];
      tag ^= pivot[1];
    }
    return tag;
  }
}

/** A subspace of F₂ⁿ. No two vectors of its basis have the same last non-zero coordinate. */
export class Subspace {
  readonly basis: readonly Vector[];

  constructor(spanning: Iterable<Vector> = []) {
    const echelon = new Echelon();
    for (const vector of spanning) echelon.insert(vector, 0n);
    this.basis = [...echelon.byLead.values()].map(([vector]) => vector);
  }

  /** The span of the coordinates below `count`. */
  static coordinates(count: number): Subspace {
    return new Subspace(Array.from({ length: count }, (_, index) => unitVector(index)));
  }

  get dimension(): number {
    return this.basis.length;
  }

  plus(other: Subspace): Subspace {
    return new Subspace([...this.basis, ...other.basis]);
  }

  intersect(other: Subspace): Subspace {
    return this.dependencies(other.basis, (index) => other.basis[index]);
  }

  image(map: LinearMap): Subspace {
    return new Subspace(this.basis.map((vector) => apply(map, vector)));
  }

  preimage(map: LinearMap): Subspace {
    return this.dependencies(map, unitVector);
  }

  /** Vectors of this space that are a basis of its quotient by a subspace. */
  complementOf(part: Subspace): Vector[] {
    const echelon = part.echelon();
    return this.basis.filter((vector) => echelon.insert(vector, 0n) === undefined);
  }

  /** The coordinates of a vector, modulo this space, in a basis of a complement. It must lie in the sum of the two. */
  coordinatesIn(complement: readonly Vector[], vector: Vector): Vector {
    const echelon = this.echelon();
    complement.forEach((member, index) => echelon.insert(member, unitVector(index)));
    return echelon.insert(vector, 0n)!;
  }

  private echelon(): Echelon {
    const echelon = new Echelon();
    for (const vector of this.basis) echelon.insert(vector, 0n);
    return echelon;
  }

  /** The span of the tags of those combinations of the vectors that lie in this space. */
  private dependencies(vectors: readonly Vector[], tagOf: (index: number) => Vector): Subspace {
    const echelon = this.echelon();
    return new Subspace(vectors.map((vector, index) => echelon.insert(vector, tagOf(index)) ?? 0n));
  }
}
