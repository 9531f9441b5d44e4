import type { Worth } from '../../campaign/progress.ts';
import { hasRequirements, rulingOut } from '../../campaign/requirements.ts';
import { type Source, targets } from '../../campaign/source.ts';
import { strategyOf, strippedCount } from '../../campaign/strategy.ts';
import type { Need } from '../../campaign/work.ts';
import { type Campaign, controlsOf, stockOf, updateCampaign } from '../../store/campaigns.ts';
import { type Candidate, getCandidate, leaders, updateCandidate } from '../../store/candidates.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending } from '../../store/tasks.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { type Edit, editsOf, locate, setsUpState, withEdits, without } from '../../candidates/variation/edits.ts';
import { confirmationOf, withStock } from '../confirmation.ts';
import { auditsOf } from '../leaders.ts';
import { breachesOf, settleRequirements } from '../requirements/settle.ts';
import { scoreOf } from '../scores.ts';
import { scoreCandidates, searchBaseline } from '../search-baseline.ts';
import { draftOf } from './drafts.ts';
import { brokenWithout } from './needs.ts';
import { type Trial, trialsOf } from './trials.ts';

/** The utility that a shorter patch may cost: on the sample of conditions, and then on all of them. */
const tolerance = { sample: 0.002, all: 0.005 };
/** Edits that stand in for each other each look idle, so smaller cuts are tried as well. */
const cuts = [1, 1 / 2, 1 / 4];
const mostCuts = 2;

interface Form {
  id: string;
  worths: Worth[];
}

class Stripper {
  /** Set when the work cannot go on yet. */
  need: Need = null;

  constructor(
    private readonly db: Database,
    private readonly campaign: Campaign,
    private readonly stock: Source,
    private readonly sourceOf: (id: string) => Promise<Source>,
  ) {}

  /** The winner, then ever shorter forms of it. */
  async formsOf(id: string, cutsLeft: number, slack: number): Promise<Form[]> {
    const edits = editsOf(this.stock, await this.sourceOf(id));
    const singles = await this.trials(
      id,
      edits.map((edit) => without(edits, [edit])),
      'One edit is left out, to see what it is worth',
    );
    if (this.need) return [];
    const cheap = edits
      .flatMap((edit, index) => (singles[index] && !setsUpState(this.stock, edit) ? [{ edit, ...singles[index] }] : []))
      .filter(({ loss, error }) => loss <= Math.max(tolerance.sample, error))
      .sort((a, b) => Math.abs(a.loss) - Math.abs(b.loss));
    const needs = await this.needs(id, cheap);
    if (this.need) return [];
    const form = { id, worths: edits.map((edit, index) => this.worthOf(edit, singles[index] ?? null, needs)) };
    const idle = cheap.filter((trial) => !needs.has(trial.id)).map(({ edit }) => edit);
    if (cutsLeft === 0 || idle.length === 0) return [form];
    const counts = [...new Set(cuts.map((share) => Math.ceil(share * idle.length)))];
    const shorter = counts.map((count) => without(edits, idle.slice(0, count)));
    const asGood = (await this.trials(id, shorter, 'Edits that do not matter are left out')).flatMap((trial) =>
      trial && trial.loss <= slack && ![id, controlsOf(this.campaign).stockId].includes(trial.id) ? trial : [],
    );
    const broken = await this.needs(id, asGood);
    const next = this.need ? undefined : asGood.find((trial) => !broken.has(trial.id));
    return [form, ...(next ? await this.formsOf(next.id, cutsLeft - 1, slack - next.loss) : [])];
  }

  /** The first of these that holds up on all conditions, and passes the audit and the requirements. It comes with its reported figure. */
  async firstSound(winner: Candidate, forms: Form[]): Promise<Form | undefined> {
    const { db, campaign } = this;
    for (const form of forms) {
      if (form.id === winner.id) return form;
      await addTasks(db, [...withStock(campaign, 'confirm', [form.id]), ...auditsOf(campaign, [form.id])]);
      if (await hasPending(db, campaign.name, ['confirm', 'audit'])) return void (this.need = 'measuring');
      const baseline = await searchBaseline(db, campaign, 'confirm');
      await scoreCandidates(db, baseline, [form.id], (measured) => confirmationOf(baseline, measured));
      const { confirmed, failure } = await getCandidate(db, campaign.name, form.id);
      if (failure !== null || (confirmed ?? -Infinity) < this.utilityOf(winner) - tolerance.all) continue;
      if (hasRequirements(campaign.config)) {
        const [breaches] = (await breachesOf(db, campaign, [form.id])) ?? [];
        if (!breaches) return void (this.need = 'measuring');
        if (rulingOut(breaches).length > 0) continue;
        await updateCandidate(db, campaign.name, form.id, { breaches });
      }
      // Rankings hold only candidates with that figure, so without it the winner's place would stand empty for a while.
      await addTasks(db, withStock(campaign, 'report', [form.id]));
      if (await hasPending(db, campaign.name, ['report'])) return void (this.need = 'measuring');
      const report = await searchBaseline(db, campaign, 'report');
      await scoreCandidates(db, report, [form.id], (measured) => ({ reported: scoreOf(report, measured) }));
      if ((await getCandidate(db, campaign.name, form.id)).reported) return form;
    }
    return undefined;
  }

  private async trials(id: string, variants: Edit[][], what: string): Promise<Trial[]> {
    const parent = { id, source: await this.sourceOf(id) };
    const drafts = variants.map((edits) => draftOf('stripping', parent, withEdits(this.stock, edits), what));
    const trials = await trialsOf(this.db, this.campaign, id, drafts);
    if (Array.isArray(trials)) return trials;
    this.need = trials;
    return [];
  }

  /** With requirements, a standing is a utility less the price of what is in doubt. */
  private utilityOf({ standing, confirmed }: Candidate): number {
    return hasRequirements(this.campaign.config) ? confirmed! : standing!;
  }

  private async needs(id: string, forms: { id: string }[]): Promise<Map<string, string>> {
    const needs = await brokenWithout(
      this.db,
      this.campaign,
      id,
      forms.map((form) => form.id),
    );
    if (!needs) this.need = 'measuring';
    return needs ?? new Map();
  }

  private worthOf(edit: Edit, trial: Trial, needs: Map<string, string>): Worth {
    const neededBy = trial && needs.get(trial.id);
    const file = targets[this.stock.target][edit.part];
    return {
      file,
      ...locate(this.stock, edit),
      worth: trial?.loss ?? null,
      error: trial?.error ?? null,
      ...(neededBy && { neededBy }),
    };
  }
}

/** Puts in each winner's place the shortest form of it that does as well, and measures what each edit of that is worth. */
export async function advanceStripping(db: Database, campaign: Campaign): Promise<Need> {
  const { name, config } = campaign;
  if (await settleRequirements(db, campaign)) return 'measuring';
  if (!strategyOf(config).strips) return null;
  const top = await leaders(db, name, 'standing', strippedCount(config));
  const winner = (await Promise.all(top.map(({ id }) => getCandidate(db, name, id)))).find(
    ({ worths, breaches }) => !worths && rulingOut(breaches).length === 0,
  );
  if (!winner) return null;
  await updateCampaign(db, name, { progress: 'strip the winners' });
  const stripper = new Stripper(db, campaign, await stockOf(db, name), await sourceReader(db, campaign));
  const forms = await stripper.formsOf(winner.id, mostCuts, tolerance.sample);
  const form = stripper.need ? undefined : await stripper.firstSound(winner, forms.reverse());
  if (!form) return stripper.need;
  const standing = Math.max(winner.standing!, (await getCandidate(db, name, form.id)).standing ?? -Infinity);
  await db.transaction().execute(async (change) => {
    await updateCandidate(change, name, winner.id, { standing: null });
    await updateCandidate(change, name, form.id, { standing, worths: form.worths });
  });
  return advanceStripping(db, campaign);
}
