import { markup, type Markup } from '../page/markup.ts';

const gap = 16;

function sizeOf(chart: Markup): { width: number; height: number } {
  const [, width, height] = / viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(chart.source) ?? [];
  return { width: Number(width), height: Number(height) };
}

/** Charts side by side as one SVG file. It has a white ground of its own, so it reads on a page of any colour. */
export function sheet(charts: Markup[], chartsInRow = 3): string {
  const sizes = charts.map(sizeOf);
  const cellWidth = Math.max(...sizes.map(({ width }) => width)) + gap;
  const cellHeight = Math.max(...sizes.map(({ height }) => height)) + gap;
  const width = Math.min(charts.length, chartsInRow) * cellWidth + gap;
  const height = Math.ceil(charts.length / chartsInRow) * cellHeight + gap;
  const placed = charts.map((chart, index) => {
    const [column, row] = [index % chartsInRow, Math.floor(index / chartsInRow)];
    return markup`<g transform="translate(${gap + column * cellWidth},${gap + row * cellHeight})">${chart}</g>\n`;
  });
  const size = markup`width="${width}" height="${height}"`;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" color="#1c2128">
<rect ${size} rx="8" fill="#ffffff"/>
${placed}</svg>
`.source;
}
