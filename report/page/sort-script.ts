/** Runs in the page. The heads of sortable columns are buttons, so the keyboard works too. */
export const sortScript = `
for (const button of document.querySelectorAll('th button')) {
  button.addEventListener('click', () => {
    const head = button.parentElement;
    const body = head.closest('table').tBodies[0];
    const isFigure = head.classList.contains('figure');
    const before = head.getAttribute('aria-sort') ?? (isFigure ? 'ascending' : 'descending');
    const order = before === 'ascending' ? -1 : 1;
    for (const other of head.parentElement.cells) other.removeAttribute('aria-sort');
    head.setAttribute('aria-sort', order > 0 ? 'ascending' : 'descending');
    const rows = [...body.rows].map((row) => ({ row, key: row.cells[head.cellIndex].dataset.key }));
    rows.sort((a, b) => {
      if (a.key === '' || b.key === '') return (a.key === '') - (b.key === '');
      return order * (isFigure ? a.key - b.key : a.key.localeCompare(b.key));
    });
    body.append(...rows.map(({ row }) => row));
  });
}
`;
