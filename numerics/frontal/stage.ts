// Carries factors from the workspace, where the kernel writes them, to the store of their system.

export class Stage {
  /** The address of the next piece in the first triangle's stage. The second one's follows it. */
  private next: number;
  private carried = 0;

  constructor(
    private readonly doubles: Float64Array,
    private readonly start: number,
    private readonly bytes: number,
    private readonly factors: readonly Float64Array[],
  ) {
    this.next = start;
  }

  /** The address for the next piece. */
  take(bytes: number): number {
    if (this.next + bytes > this.start + this.bytes) this.empty();
    const address = this.next;
    this.next += bytes;
    return address;
  }

  empty(): void {
    const count = (this.next - this.start) / 8;
    this.factors.forEach((stream, triangle) => {
      const first = (this.start + triangle * this.bytes) / 8;
      stream.set(this.doubles.subarray(first, first + count), this.carried);
    });
    this.carried += count;
    this.next = this.start;
  }
}
