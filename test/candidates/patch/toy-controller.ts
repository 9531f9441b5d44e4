import { applyReply } from '../../../candidates/apply.ts';

/** A small controller in the style of MsQuic's, which a test can read at a glance. */
export const toy = {
  target: 'bbr',
  header: `#pragma once

#define kSamples 3

typedef struct TOY {
    uint32_t Window; // bytes
    uint32_t Low, High;
    uint64_t Rate;
} TOY;

void BbrCongestionControlInitialize(_In_ TOY* Toy);
`,
  code: `/* A toy. */
#include "precomp.h"

typedef enum PHASE { PHASE_GROW, PHASE_HOLD } PHASE;

#define STEPS 4

const uint32_t kGain = 2; // doubles

const uint32_t kSteps[STEPS] = { 5, 3, 4, 4 };

_IRQL_requires_max_(DISPATCH_LEVEL)
uint32_t
ToyGetWindow(
    _In_ TOY* Toy
    )
{
    uint32_t Window = Toy->Window * kGain;
    if (Window > Toy->High) {
        Window = Toy->High;
    }
    Window += kSteps[0];
    return Window;
}

uint64_t
ToyGetRate(_In_ TOY* Toy)
{
    return Toy->Rate;
}

void
BbrCongestionControlInitialize(_In_ TOY* Toy)
{
    Toy->Window = 10;
}
`,
};

export const block = (heading, code) => `${heading}\n\`\`\`c\n${code}\n\`\`\`\n\n`;
export const update = (name, code) => block(`UPDATE FUNCTION \`${name}\`:`, code);
export const variable = (name, code) => block(`UPDATE VARIABLE \`${name}\`:`, code);
export const members = (name, code) => block(`ADD MEMBER TO \`${name}\`:`, code);
export const getWindow = (body) => `uint32_t\nToyGetWindow(_In_ TOY* Toy)\n{\n    ${body}\n}`;

/** The parts of one small change, and the plainest reply that makes it. */
export const change = {
  member: '    uint32_t Peak;',
  constant: 'const uint32_t kGain = 3;',
  function: getWindow('Toy->Peak = Toy->Window * kGain;\n    return Toy->Peak;'),
};
export const plainReply =
  members('TOY', change.member) + variable('kGain', change.constant) + update('ToyGetWindow', change.function);

/** The result of a reply that must apply. */
export async function applied(reply, parent = toy) {
  const result = await applyReply(parent, reply);
  if (result.status !== 'ok') throw new Error(`${result.status}: ${result.reason}`);
  return result;
}
