type ByLanes = Readonly<Record<2 | 4, string>>;

/** The compiled kernels in base 64. The build writes the module. */
export declare const laneKernels: { readonly plain: ByLanes; readonly fused: ByLanes };
export declare const frontalKernels: { readonly plain: string; readonly fused: string };
export declare const residentKernels: typeof frontalKernels;
