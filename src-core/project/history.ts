export interface Change {
  /** What Undo would take back, such as "Paint". */
  label: string;
  /** Changes in a row with the same key, such as the moves of one drag, are one undo step. */
  merge?: string;
}

/** Undo and redo over states that are never changed. */
export class History<State> {
  private readonly entries: (Change & { state: State })[];
  private position = 0;

  constructor(state: State) {
    this.entries = [{ state, label: '' }];
  }

  get present(): State {
    return this.entries[this.position].state;
  }

  /** Every state that undo or redo can reach. */
  get states(): State[] {
    return this.entries.map(({ state }) => state);
  }

  get undoLabel(): string | undefined {
    return this.position > 0 ? this.entries[this.position].label : undefined;
  }

  get redoLabel(): string | undefined {
    return this.entries[this.position + 1]?.label;
  }

  record(state: State, change: Change): void {
    this.entries.length = this.position + 1;
    if (change.merge !== undefined && change.merge === this.entries[this.position].merge) this.amend(state);
    else this.entries[++this.position] = { ...change, state };
  }

  /** Replaces the present without a step of its own, and leaves redo possible. */
  amend(state: State): void {
    this.entries[this.position].state = state;
  }

  undo(): void {
    this.position = Math.max(0, this.position - 1);
    this.entries[this.position].merge = undefined;
  }

  redo(): void {
    this.position = Math.min(this.entries.length - 1, this.position + 1);
    this.entries[this.position].merge = undefined;
  }
}
