/** After Okabe and Ito, so distinct to the colour-blind. Each has a contrast of 3 or more on a light and a dark page. */
export const colours = {
  blue: '#1f83d1',
  orange: '#d55e00',
  green: '#009e73',
  pink: '#c46b9e',
  gold: '#ad8500',
  grey: '#848d97',
};

/** Text and axes take the colour of the page's text. */
export const ink = 'currentColor';

/** Lines differ in their dashes too. */
export const dashes = [
  [1, 0],
  [5, 2],
  [2, 2],
  [7, 2, 2, 2],
  [10, 4],
];
