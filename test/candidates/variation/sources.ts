export const stock = {
  target: 'bbr',
  header: 'typedef struct STATE {\n    int Window;\n} STATE;\n',
  code: `const uint32_t kGain = UNIT * 5 / 4;
const uint32_t kUnused = 7;

void Start(STATE* S, SETTINGS* Settings)
{
    S->Window = Settings->InitialWindowPackets;
}

// Grows the window.
void OnAck(STATE* S)
{
    S->Window += kGain;
}

void OnLoss(STATE* S)
{
    S->Window /= 2;
}
`,
};

/** Stock with each pair's first text replaced by its second, in whichever file has it. */
export const changed = (...pairs) =>
  pairs.reduce(
    (source, [old, text]) => ({
      ...source,
      header: source.header.replace(old, text),
      code: source.code.replace(old, text),
    }),
    stock,
  );

export const debt = [
  ['int Window;', 'int Window;\n    int Debt;'],
  ['    S->Window += kGain;', '    // Pay first.\n    if (S->Debt > 30) {\n    S->Window += kGain;\n    }'],
  ['S->Window /= 2;', 'S->Debt += S->Window / 4;'],
];
export const lowGain = ['5 / 4', '9 / 8'];
