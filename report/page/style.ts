export const style = `
:root {
  color-scheme: light dark;
  --page: #ffffff; --panel: #f5f7f9; --ink: #1c2128; --faint: #57606a; --rule: #d8dee4; --link: #0a5cad;
  --good: #0a5cad; --good-tint: #e3f0fc; --bad: #a53c00; --bad-tint: #fdebdf; --open: #6b5500; --open-tint: #fbf3d5;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --panel: #181e25; --ink: #e4e9ef; --faint: #9ba7b4; --rule: #303943; --link: #7ab8f5;
    --good: #7ab8f5; --good-tint: #132a42; --bad: #ffa470; --bad-tint: #3a2012; --open: #e3c65b; --open-tint: #2e2810;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 74rem; margin: 0 auto; padding: 1.25rem 1rem 4rem; overflow-wrap: anywhere;
  background: var(--page); color: var(--ink); font: 1rem/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif;
}
h1 { margin: 0.5rem 0; max-width: 56rem; font-size: clamp(1.4rem, 4vw, 2.1rem); line-height: 1.2; }
h2 { margin: 3rem 0 0.75rem; padding-top: 1rem; border-top: 1px solid var(--rule); font-size: 1.4rem; }
h3 { margin: 1.5rem 0 0.4rem; font-size: 1rem; }
p:not(.banner), ul, dd, blockquote { max-width: 52rem; }
p { margin: 0.6rem 0; }
ul { margin: 0; padding-left: 1.1rem; }
a { color: var(--link); }
code { font: 0.88em ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
.note, header { color: var(--faint); font-size: 0.9rem; }
.lead { font-size: 1.1rem; }
nav { display: flex; flex-wrap: wrap; gap: 0.3rem 1.2rem; margin-top: 1.5rem; font-size: 0.9rem; }

.better { --tone: var(--good); --tint: var(--good-tint); }
.worse { --tone: var(--bad); --tint: var(--bad-tint); }
.unclear { --tone: var(--open); --tint: var(--open-tint); }
.loss { color: var(--bad); }
.tag { padding: 0.1rem 0.5rem; border-radius: 1rem; background: var(--tint); color: var(--tone); font-size: 0.85rem; font-weight: 600; }
.banner { padding: 0.5rem 0.8rem; border-left: 4px solid var(--tone); background: var(--tint); }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); gap: 0.6rem; margin: 1.2rem 0 0.4rem; }
.tile { padding: 0.7rem 1rem; border-radius: 6px; background: var(--panel); }
.tile p { margin: 0; }
.tile b { margin-right: 0.3rem; font-size: 1.8rem; line-height: 1.3; vertical-align: middle; }
dl { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: 0.5rem 1rem; }
dt { font-weight: 600; }
dd { margin: 0; }

.gallery { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr)); gap: 1.5rem; margin: 1.2rem 0; }
.abreast { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(30rem, 100%), 1fr)); gap: 0 2rem; }
.abreast .gallery { grid-template-columns: minmax(0, 23rem); }
figure { margin: 0; }
figcaption { max-width: 27rem; font-size: 0.9rem; }
.abreast > div > svg { width: 100%; max-width: 46rem; height: auto; }
figure svg { display: block; width: 100%; max-width: 27rem; height: auto; }

.frame { max-height: 35rem; overflow: auto; width: fit-content; max-width: 100%; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 0.35rem 0.7rem; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: top; }
td { white-space: nowrap; }
th { position: sticky; top: 0; background: var(--panel); vertical-align: bottom; line-height: 1.25; }
.name, .prose { text-align: left; }
td.prose { min-width: 13rem; max-width: 34rem; white-space: normal; overflow-wrap: anywhere; }
td small { display: block; color: var(--faint); }
th button { padding: 0; border: 0; background: none; color: inherit; font: inherit; white-space: nowrap; cursor: pointer; }
th button::after { content: " ↕" / ""; color: var(--faint); }
th[aria-sort="ascending"] button::after { content: " ↑" / ""; }
th[aria-sort="descending"] button::after { content: " ↓" / ""; }

blockquote { margin: 0.6rem 0; padding: 0.1rem 1rem; border-left: 3px solid var(--rule); }
blockquote p { margin: 0.35rem 0; }
details { margin: 0.6rem 0; }
summary { color: var(--link); cursor: pointer; }
pre { max-height: 36rem; margin: 0.6rem 0; padding: 0.7rem; overflow: auto; border-radius: 6px; background: var(--panel); font-size: 0.9rem; line-height: 1.35; }
pre code { display: block; width: max-content; min-width: 100%; }
pre ins, pre del, pre b, pre i { display: block; font-style: normal; text-decoration: none; }
pre ins { background: var(--good-tint); }
pre del { background: var(--bad-tint); }
pre i { color: var(--faint); }
@media (max-width: 36rem) {
  dl { display: block; }
  dt { margin-top: 0.7rem; }
  table, pre { font-size: 0.8rem; }
  th, td { padding: 0.3rem 0.4rem; }
}
@media print {
  .frame, pre { max-height: none; }
  nav { display: none; }
}
`;
