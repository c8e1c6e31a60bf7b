/** What set-up finds out about the data. It is merged over all subdomains before the first step. */
export interface Survey {
  /** The largest real or imaginary part of the initial data, or the amplitude of an inflow. */
  readonly amplitude: number;
  /**
   * Whether Im V > 0 anywhere. An error that is tiny beside the whole state may then grow to
   * swamp it, so shortcuts that are accurate only in that sense must not be taken.
   */
  readonly hasGain: boolean;
}

export function mergeSurveys(parts: readonly { readonly survey: Survey }[]): Survey {
  return {
    amplitude: parts.reduce((largest, { survey }) => Math.max(largest, survey.amplitude), 0),
    hasGain: parts.some(({ survey }) => survey.hasGain),
  };
}
