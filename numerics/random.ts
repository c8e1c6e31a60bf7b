import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Seeded values, uniform in [0, 1), that are the same on every machine. */
export function uniformValues(seed: number): () => number {
  // xoroshiro128+ needs some steps before nearby seeds part.
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => uniformFloat64(generator);
}

/** The same values by their place in the sequence. Places must be asked for in rising order. */
export function uniformValuesByPlace(seed: number): (place: number) => number {
  const draw = uniformValues(seed);
  let next = 0;
  return (place) => {
    for (; next < place; next++) draw();
    next++;
    return draw();
  };
}
