import type { z } from 'zod';
import { sameSize } from '#core/numeric/box';
import { findOperation } from '#core/operations/list';
import type { Operation, Ports } from '#core/operations/operation';
import type { ProjectDocument, Step, StepResult } from '#core/project/document';
import { applyEdit, replaceStep } from '#core/project/edits';
import type { Change } from '#core/project/history';
import { filesOfPicture, findItem, getItem, getStep, inputIdsOf, isStep } from '#core/project/items';
import { isDrawn, recipeHashOf, liveKeyOf, staleSteps } from '#core/project/recipe';
import { LIVE_STATE_CACHE_BYTES, ORIGINS_CACHE_BYTES, RESULT_CACHE_ENTRIES } from '#core/runtime/budgets';
import { Cancelled, messageOf } from '#core/runtime/errors';
import { LruCache } from '#core/runtime/lru-cache';
import type { Preview } from '../jobs/runner';
import type { StepOutput } from '../jobs/procedures/operate';
import type { Project } from './project';
import { firstInput, loadRecipe, storeResult } from './steps';
import { OUTDATED, type Job, type JobTracker } from '../jobs/tracker';

interface DrawOptions {
  /** Makes the result an undo step. Without it, the result belongs to the edit that called for it. */
  change?: Change;
  /** Redraws stale steps before this one too. Without it, their stored results are used as they are. */
  deep?: boolean;
}

interface DrawQueue {
  /** The latest request that has not been started. */
  pending?: DrawOptions;
  done: Promise<'cancelled' | undefined>;
}

/** What a variation changes. */
export type Variant = Partial<Pick<Step, 'seed' | 'operation'>>;

/**
 * Brings a project's steps up to date while the user goes on editing them. One job at a time updates a step. Requests
 * that come during it are coalesced into one more, which draws the step as it is by then.
 */
export class RenderScheduler {
  /** By `liveKeyOf`, with the id of the operation that returned each. */
  private readonly liveStates = new LruCache<{ operation: string; state: unknown }>(LIVE_STATE_CACHE_BYTES);
  /** By the step's id. */
  private readonly queues = new Map<string, DrawQueue>();
  /** By recipe hash, so that going back to a seed or picking a variation draws nothing. */
  private readonly results = new LruCache<StepResult>(RESULT_CACHE_ENTRIES, { sizeOf: () => 1 });
  private readonly origins = new LruCache<StepOutput['origins']>(ORIGINS_CACHE_BYTES);
  private readonly failed = new Map<string, { recipe: string; message: string }>();
  /** The heals that `redrawHealsSince` has yet to draw. */
  private readonly following = new Set<string>();
  private isFollowing = false;
  private previewCount = 0;

  constructor(
    private readonly project: Project,
    private readonly jobs: JobTracker,
    private readonly onChange: () => void,
  ) {}

  /** Why a step could not be drawn, for as long as it stays as it was. */
  get failures(): Record<string, string> {
    const current = [...this.failed].filter(([id, { recipe }]) => this.currentHash(id) === recipe);
    return Object.fromEntries(current.map(([id, { message }]) => [id, message]));
  }

  /** Never rejects: a failure shows in `failures`. Calls during a drawing lead to one more, of the latest recipe. */
  draw(id: string, options: DrawOptions = {}): DrawQueue['done'] {
    const running = this.queues.get(id);
    if (running) {
      running.pending = options;
      return running.done;
    }
    const queue: DrawQueue = { pending: options, done: Promise.resolve(undefined) };
    const repeat = async () => {
      let ending;
      for (let next; !ending && (next = queue.pending);) {
        queue.pending = undefined;
        ending = await this.attempt(id, next);
      }
      this.queues.delete(id);
      return ending;
    };
    this.queues.set(id, queue);
    return (queue.done = repeat());
  }

  /**
   * After a heal was hidden, removed or brought back: redraws the heals that this made stale, each before the next.
   * Their results belong to that edit. Other steps wait to be asked.
   */
  async redrawHealsSince(before: ProjectDocument): Promise<void> {
    const { document } = this.project;
    const [wasStale, isStale] = [staleSteps(before), staleSteps(document)];
    for (const { id, operation, result } of document.steps) {
      const isNewlyStale = isStale.has(id) && (!wasStale.has(id) || this.isFollowing);
      if (result && isNewlyStale && findOperation(operation).canHide) this.following.add(id);
    }
    // One pass at a time, in the order of the steps, also when a second heal is hidden meanwhile.
    if (this.isFollowing) return;
    this.isFollowing = true;
    for (let step; (step = this.project.document.steps.find(({ id }) => this.following.delete(id)));) {
      if ((await this.draw(step.id)) === 'cancelled') break;
    }
    this.following.clear();
    this.isFollowing = false;
  }

  /** Draws the step with another seed or engine, and leaves the project as it is. */
  async variation(id: string, variant: Variant): Promise<StepResult> {
    const vary = () => applyEdit(this.project.document, { kind: 'changeStep', id, ...variant });
    const document = vary();
    const recipe = recipeHashOf(document, getStep(document, id));
    const isOutdated = () => !findItem(this.project.document, id) || this.currentHash(id, vary()) !== recipe;
    return this.project.pictures.holding((hold) =>
      this.compute(document, id, hold, { title: 'Variations', isOutdated }),
    );
  }

  /** The source map behind a step's result. It is not stored, so it may have to be drawn again. */
  async originsOf(id: string): Promise<StepOutput['origins']> {
    const { document, pictures } = this.project;
    const step = getStep(document, id);
    if (!step.result || step.hidden || !isDrawn(document, step)) return undefined;
    if (!this.origins.has(step.result.file)) {
      this.results.delete(step.result.recipe);
      const isOutdated = () => this.currentHash(id) !== step.result?.recipe;
      await pictures.holding((hold) => this.compute(document, id, hold, { title: 'Tracing sources', isOutdated }));
    }
    return this.origins.get(step.result.file);
  }

  /** The `Outcome.liveState` that the operation returned for a step with this `liveKeyOf`, while it is cached. */
  liveState<State>(operation: Operation<Ports, z.ZodObject, State>, key: string): State | undefined {
    const cached = this.liveStates.get(key);
    return cached?.operation === operation.id ? (cached.state as State) : undefined;
  }

  private async attempt(id: string, options: DrawOptions): Promise<'cancelled' | undefined> {
    const { project } = this;
    let recipe = this.currentHash(id);
    try {
      if (!(await this.drawInputs(id, options))) return 'cancelled';
      const { document } = project;
      if (isDrawn(document, getStep(document, id))) return undefined;
      recipe = this.currentHash(id);
      this.failed.delete(id);
      await project.pictures.holding(async (hold) => {
        const about = {
          title: getStep(document, id).name,
          step: id,
          isOutdated: () => this.currentHash(id) !== recipe,
        };
        await this.compute(document, id, hold, about, (result) => this.attach(id, result, options.change));
      });
    } catch (error) {
      if (error instanceof Cancelled) return error.cause === OUTDATED ? undefined : 'cancelled';
      if (recipe) this.failed.set(id, { recipe, message: messageOf(error) });
      this.onChange();
    }
    return undefined;
  }

  /** Gives false if an input that it needs was cancelled or failed. */
  private async drawInputs(id: string, options: DrawOptions): Promise<boolean> {
    const waitsFor = (input: string) => {
      const item = getItem(this.project.document, input);
      return isStep(item) && (options.deep ? staleSteps(this.project.document).has(input) : !item.result);
    };
    for (const input of inputIdsOf(getStep(this.project.document, id)).filter(waitsFor)) {
      await this.draw(input, options);
      if (waitsFor(input)) return false;
    }
    return true;
  }

  /** An outdated result is still shown while a newer one is on its way, but never replaces one that is right. */
  private attach(id: string, result: StepResult, change: Change | undefined): void {
    const { document } = this.project;
    const recipe = this.currentHash(id);
    const isInterim = recipe && this.queues.get(id)?.pending && !isDrawn(document, getStep(document, id));
    if (recipe === result.recipe) this.project.update(replaceStep(document, id, { result }), change);
    else if (isInterim) this.project.update(replaceStep(document, id, { result }));
  }

  /** `onResult` is called before the job ends, so the window never sees a state with neither the job nor its result. */
  private async compute(
    document: ProjectDocument,
    id: string,
    hold: Set<string>,
    about: Parameters<JobTracker['run']>[0],
    onResult?: (result: StepResult) => void,
  ): Promise<StepResult> {
    const { pictures, runner } = this.project;
    const step = getStep(document, id);
    const cached = this.results.get(recipeHashOf(document, step));
    if (cached && filesOfPicture(cached).every((file) => pictures.has(file))) {
      onResult?.(cached);
      return cached;
    }
    return this.jobs.run(about, async (watcher, job) => {
      const onPreview = about.step ? (preview: Preview) => this.showPreview(job, preview, document, step) : undefined;
      try {
        const output = await runner.run('operate', await loadRecipe(pictures, document, step), {
          ...watcher,
          onPreview,
        });
        const result = await storeResult(pictures, document, step, output, hold);
        this.results.set(result.recipe, result);
        this.origins.set(result.file, output.origins);
        if (output.liveState) {
          this.liveStates.set(liveKeyOf(document, step), { operation: step.operation, state: output.liveState });
        }
        onResult?.(result);
        return result;
      } catch (error) {
        throw error instanceof Cancelled ? Object.assign(error, { cause: watcher.signal.reason }) : error;
      } finally {
        this.releasePreview(job);
      }
    });
  }

  private showPreview(job: Job, { raster, changed, overlay }: Preview, document: ProjectDocument, step: Step): void {
    const file = `preview/${++this.previewCount}`;
    const base = findOperation(step.operation).editsInPlace ? firstInput(document, step) : undefined;
    const dirty = changed && base && sameSize(base, raster) ? { base: base.file, box: changed } : undefined;
    this.releasePreview(job);
    this.project.pictures.show(file, raster, dirty, overlay);
    job.preview = { file, width: raster.width, height: raster.height };
    this.onChange();
  }

  /** Frees the job's preview after a delay, as the window may still be fetching it. */
  private releasePreview({ preview }: Job): void {
    if (preview) setTimeout(() => this.project.pictures.forget(preview.file), 1000).unref();
  }

  private currentHash(id: string, document = this.project.document): string | undefined {
    const item = findItem(document, id);
    return item && isStep(item) && !item.hidden ? recipeHashOf(document, item) : undefined;
  }
}
