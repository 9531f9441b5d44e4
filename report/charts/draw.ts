import * as vega from 'vega';
import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { markup, Markup, printable } from '../page/markup.ts';
import { clipped } from '../wording.ts';
import { ink } from './palette.ts';

/** With its axis a chart is about 360 wide, so that a phone shows it at full size. */
export const plotWidth = 300;
export const plotHeight = 190;
const maxTitleCharacters = 46;
const maxSubtitleCharacters = 58;

// Without a canvas, Vega takes each character for 0.8 em, and leaves wide margins.
const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
};
textMetrics.width = ({ fontSize = 11 }, text) => 0.54 * fontSize * String(text ?? '').length;

const config: Config = {
  aria: false,
  background: 'transparent',
  font: 'Helvetica, Arial, sans-serif',
  padding: { left: 2, top: 4, right: 8, bottom: 4 },
  view: { stroke: null, continuousWidth: plotWidth, continuousHeight: plotHeight },
  title: { anchor: 'start', color: ink, fontSize: 14, subtitleColor: ink, subtitleFontSize: 11.5, offset: 8 },
  text: { color: ink, fontSize: 11 },
  axis: {
    ...{ domain: false, ticks: false, gridColor: ink, gridOpacity: 0.13, tickCount: 5 },
    ...{ labelColor: ink, labelFontSize: 11, labelPadding: 5, labelLimit: 0 },
    ...{ titleColor: ink, titleFontSize: 11.5, titleFontWeight: 'normal' },
  },
  axisY: { minExtent: 34 },
  legend: { orient: 'top', title: null, offset: 8, labelColor: ink, labelFontSize: 11.5, labelLimit: 0 },
};

export type Spec = TopLevelSpec;

/** A chart as inline SVG. Vega escapes the text in it. */
export async function draw(title: string, subtitle: string[], spec: Spec): Promise<Markup> {
  const heading = {
    text: clipped(title, maxTitleCharacters),
    subtitle: subtitle.map((line) => clipped(line, maxSubtitleCharacters)),
  };
  const view = new vega.View(vega.parse(compile({ ...spec, title: heading, config }).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  const lean = printable(svg).replace(/ d="[^"]*"/g, (path) => path.replace(/(\.\d\d)\d+/g, '$1'));
  const description = [title, ...subtitle].join('. ');
  return markup`<svg role="img" aria-label="${description}"${new Markup(lean.slice('<svg'.length))}`;
}
