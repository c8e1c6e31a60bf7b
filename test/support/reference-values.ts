/** u(10) of the example `long-domain` at T = 0.5, by LAPACK's zgttrs. */
export const LONG_DOMAIN = { node: 31000, value: { re: -0.45067407, im: -0.666701016 } };
