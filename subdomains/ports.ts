// Subdomain s has two ports: 2s at its left end and 2s + 1 at its right. What leaves a port
// arrives at its partner.

import { type ComplexArray, complexArray } from '../numerics/complex.js';

export const PORTS_PER_SUBDOMAIN = 2;

/** The partner of a port at an outer end of the domain. */
export const OUTSIDE = -1;

export interface PortLayout {
  readonly count: number;
  readonly periodic: boolean;
}

/** Interface data over a window, step by step: one complex value arrives at each port. */
export type Waveforms = ComplexArray;

export function portLayout(subdomains: number, periodic: boolean): PortLayout {
  return { count: PORTS_PER_SUBDOMAIN * subdomains, periodic };
}

export function partnerOf({ count, periodic }: PortLayout, port: number): number {
  const partner = port % 2 === 0 ? port - 1 : port + 1;
  if (periodic) return (partner + count) % count;
  return partner >= 0 && partner < count ? partner : OUTSIDE;
}

export function hasInterfaces({ count, periodic }: PortLayout): boolean {
  return periodic || count > PORTS_PER_SUBDOMAIN;
}

export function createWaveforms({ count }: PortLayout, steps: number): Waveforms {
  return complexArray(count * steps);
}

/** Where the real part of a value stands. The imaginary part follows it. */
export function waveformIndex({ count }: PortLayout, step: number, port: number): number {
  return 2 * (step * count + port);
}

/** The ports that have a partner, in order. The values at the others are always zero. */
export function innerPorts({ count, periodic }: PortLayout): { first: number; count: number } {
  return periodic ? { first: 0, count } : { first: 1, count: count - 2 };
}

/** g = 1 at the first step: on every left port, and on every right port. */
export function impulses(ports: PortLayout, steps: number): Waveforms[] {
  return [0, 1].map((side) => {
    const waveforms = createWaveforms(ports, steps);
    for (let port = side; port < ports.count; port += PORTS_PER_SUBDOMAIN) waveforms[2 * port] = 1;
    return waveforms;
  });
}
