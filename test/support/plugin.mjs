const present = { re: 3, im: -7 };

export const transmissions = {
  /** Its memory is of the kinds that JSON would lose. */
  remembering: {
    create() {
      let sums = new Map([['trace', Float64Array.of(-0, 0)]]);
      return {
        terms: () => ({ present, past: { re: sums.get('trace')[0], im: sums.get('trace')[1] } }),
        record({ re, im }) {
          const [sumRe, sumIm] = sums.get('trace');
          sums = new Map([['trace', Float64Array.of(0.8 * (sumRe + re), 0.8 * (sumIm + im))]]);
        },
        save: () => sums,
        restore: (memory) => void (sums = memory),
      };
    },
  },
};

export const methods = {
  /** It uses every part of the interface problem. */
  mixed: {
    async solve(problem) {
      const preconditioner = await problem.preconditioner();
      const near = (await problem.interfaceMatrix()).solve(await problem.source());
      for (let g = near.map((value) => 0.99 * value); ;) {
        const image = await problem.sweep(g);
        if (await problem.shouldStop(g, image)) return image;
        const step = preconditioner.solve(image.map((value, at) => value - g[at]));
        g = g.map((value, at) => value + step[at]);
      }
    },
  },
};
