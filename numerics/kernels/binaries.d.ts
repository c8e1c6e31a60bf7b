/** The compiled kernels in base 64, by their count of lanes. The build writes the module. */
export declare const laneKernels: { readonly 2: string; readonly 4: string };
