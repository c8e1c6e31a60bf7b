// Subdomain s has two ports: 2s at its left end and 2s + 1 at its right. What leaves a port
// arrives at its partner.
//
// A rank numbers its own ports from 0, and treats them as a ring. So what leaves for the next rank is
// written at port 0, and what leaves for the one before at the last port, until it is delivered.

import { type ComplexArray, complexArray } from '../numerics/complex.js';

export const PORTS_PER_SUBDOMAIN = 2;

/** The partner of a port at an outer end of the domain. */
export const OUTSIDE = -1;

export interface PortLayout {
  readonly count: number;
  /** Only if they are joined by a `Wiring`, whose `span` it is. None of them is then an outer one. */
  readonly span?: number;
  readonly periodic: boolean;
  /** If these are one rank's ports: the number of the first among all, and the count of all. */
  readonly part?: { readonly first: number; readonly total: number };
}

/** Interface data over a window, step by step: one complex value arrives at each port. */
export type Waveforms = ComplexArray;

export function portLayout(subdomains: number, periodic: boolean): PortLayout {
  return { count: PORTS_PER_SUBDOMAIN * subdomains, periodic };
}

/** The ports of all ranks. */
export function allPorts({ part, ...ports }: PortLayout): PortLayout {
  return { ...ports, count: part?.total ?? ports.count };
}

/** The number of a port among those of all ranks. */
export function placeOfPort({ part }: PortLayout, port: number): number {
  return (part?.first ?? 0) + port;
}

export function isOuter(ports: PortLayout, port: number): boolean {
  if (ports.span !== undefined) return false;
  const place = placeOfPort(ports, port);
  return !ports.periodic && (place === 0 || place === (ports.part?.total ?? ports.count) - 1);
}

export function partnerOf(ports: PortLayout, port: number): number {
  const { count } = ports;
  return isOuter(ports, port) ? OUTSIDE : (port + (port % 2 === 0 ? count - 1 : 1)) % count;
}

export function hasInterfaces(ports: PortLayout): boolean {
  if (ports.span !== undefined) return allPorts(ports).count > 0;
  return ports.periodic || allPorts(ports).count > PORTS_PER_SUBDOMAIN;
}

/** Twice the sweeps in which data cross the whole domain. */
export function crossingOf(ports: PortLayout): number {
  return ports.span === undefined ? allPorts(ports).count : 2 * ports.span;
}

export function createWaveforms({ count }: PortLayout, steps: number): Waveforms {
  return complexArray(count * steps);
}

/** Where the real part of a value stands. The imaginary part follows it. */
export function waveformIndex({ count }: PortLayout, step: number, port: number): number {
  return 2 * (step * count + port);
}

/** The ports that have a partner, in order. The values at the others are always zero. */
export function innerPorts(ports: PortLayout): { first: number; count: number } {
  const first = Number(isOuter(ports, 0));
  return { first, count: ports.count - first - Number(isOuter(ports, ports.count - 1)) };
}

/** g = 1 at the first step: on every left port, and on every right port. */
export function impulses(ports: PortLayout, steps: number): Waveforms[] {
  return [0, 1].map((side) => {
    const waveforms = createWaveforms(ports, steps);
    for (let port = side; port < ports.count; port += PORTS_PER_SUBDOMAIN) waveforms[2 * port] = 1;
    return waveforms;
  });
}
