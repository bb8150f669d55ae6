// Seeded draws for the example files: Park and Miller's uniforms, and Box and Muller's normals.
export function uniformDraws(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export const normalDraws = (uniform) => () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
