import { expect, test } from '@jest/globals';
import { review } from '../../candidates/review/review.ts';
import { notify } from '../support/links.ts';
import { atEndOf, definition, member, patched } from './patched.ts';

/** Each finding as its kind, the text of its line and its message. */
async function findingsOf(edits, target = 'bbr') {
  const source = await patched(edits, target);
  const { findings } = await review({ source }, notify);
  const lineOf = (file, line) => source[file.endsWith('.h') ? 'header' : 'code'].split('\n')[line - 1].trim();
  return findings.map(({ kind, file, line, message }) => [kind, lineOf(file, line), message]);
}

const onSend = (text) => atEndOf('CongestionControlOnDataSent', text);
const onLoss = (text) => atEndOf('CongestionControlOnDataLost', text);
const initialize = (text) => atEndOf('CongestionControlInitialize', text);
const reset = (text) => atEndOf('CongestionControlReset', text);

test.each(['bbr', 'cubic'])('stock %s has no findings', async (target) => {
  expect(await findingsOf([], target)).toEqual([]);
});

test('a member is named unless both functions set it, in whatever way', async () => {
  const found = await findingsOf([
    [/typedef struct QUIC_CONGESTION_CONTROL_BBR/, 'typedef struct PAIR {\nint Set;\nint Missed;\n} PAIR;\n$&'],
    member(`int ByHelper, ByMacro;\nint Table[4];\nPAIR Whole;\nPAIR Pair;\nint Fixed, InTable;\nint InFlight;
      int Never;\nint NotAgain;\nint OnlyInFull;\nint Added;\nint ByUncalled;`),
    definition(`#define CLEAR(Value) Value = 0
      static void Zero(int* Value) { *Value = 0; }
      static void Bump(int* Value) { ++*Value; }
      void Uncalled(QUIC_CONGESTION_CONTROL_BBR* State) { State->ByUncalled = 0; }
      static void Start(QUIC_CONGESTION_CONTROL_BBR* State) {
        PAIR* Own = &State->Pair;
        Zero(&State->ByHelper); CLEAR(State->ByMacro); Own->Set = 0; State->Whole = (PAIR){0};
        CxPlatZeroMemory(State->Table, sizeof(State->Table));
      }`),
    initialize(`Start(Bbr); Cc->Bbr.Fixed = Bbr->NotAgain = Bbr->OnlyInFull = 1;
      Bbr->InFlight = Bbr->Added = Bbr->ByUncalled = 0;`),
    reset('Start(&Cc->Bbr); Bbr->Added += 1; if (FullReset) { Bbr->OnlyInFull = Bbr->InFlight = 0; }'),
    ['.Name = "BBR",', '$&\n.Bbr = { .InTable = 3 },'],
    onSend('Bbr->InFlight++;'),
    onLoss(`Bbr->ByHelper++; Bbr->ByMacro++; Bbr->Table[1]++; Bbr->Whole.Missed++; Bbr->Pair.Set++; Bbr->Pair.Missed++;
      Bbr->Never++; Bump(&Bbr->NotAgain); Bbr->OnlyInFull++; Bbr->Added++; Bbr->ByUncalled = Bbr->Fixed;`),
    [/ {4}Bbr->SendQuantum = 0;\n/, ''],
  ]);
  const notCleared = 'not cleared by Reset on a change of path';
  expect(found.map(([kind]) => kind)).toEqual(found.map(() => 'unset-member'));
  expect(found.map(([, line, message]) => [line, message])).toEqual([
    ['int Missed;', `Pair.Missed is not set by Initialize, and ${notCleared}`],
    ['uint64_t SendQuantum;', `SendQuantum is ${notCleared}`],
    ['int Never;', `Never is not set by Initialize, and ${notCleared}`],
    ['int NotAgain;', `NotAgain is ${notCleared}`],
    ['int OnlyInFull;', `OnlyInFull is ${notCleared}`],
    ['int Added;', `Added is ${notCleared}`],
    ['int ByUncalled;', `ByUncalled is ${notCleared}`],
  ]);
});

test('floating point, narrowing and warnings are named by their lines, and their harmless likes are not', async () => {
  const lines = {
    'Bbr->CwndGain = (uint32_t)(Bbr->CwndGain * BETA);': 'floating-point',
    'Bbr->CwndGain = (uint32_t)((REAL)Bbr->CwndGain / 3);': 'floating-point',
    'Bbr->PacingGain = GAIN_UNIT * 1.5;': 'floating-point',
    'Bbr->CycleStart = (uint64_t)(GAIN_UNIT * 1.25); // not a double': null,
    'Bbr->RecoveryWindow = Bbr->MinRtt;': 'narrowing',
    'Bbr->RecoveryWindow += CXPLAT_MIN(Bbr->MinRtt, Bbr->CycleStart);': 'narrowing',
    'Bbr->Exemptions = Bbr->BytesInFlight;': 'narrowing',
    'Bbr->BtlbwFound = PreviousCanSendState;': null,
    'Bbr->SlowStartupRoundCounter += 1;': null,
    'int Idle;': 'warning',
    'Bbr->CwndGain = CXPLAT_MAX(Bbr->CwndGain, (int32_t)Bbr->PacingGain - 9);': 'warning',
  };
  const found = await findingsOf([
    definition('#define BETA 85e-2\ntypedef float REAL;'),
    onLoss(Object.keys(lines).join('\n')),
  ]);
  const inFunction = found.filter(([, line]) => line in lines).map(([kind, line]) => [line, kind]);
  expect([...new Map(inFunction)]).toEqual(Object.entries(lines).filter(([, kind]) => kind));
});

test('a member that the patch widens narrows on lines that it did not touch', async () => {
  const found = await findingsOf([['uint32_t BytesInFlightMax;', 'uint64_t BytesInFlightMax;']]);
  expect(found).toEqual([['narrowing', 'return Cc->Bbr.BytesInFlightMax;', expect.stringContaining('uint64_t')]]);
});

test('a large first window is found through a helper and a constant, and only after Reset', async () => {
  const helper = 'static uint32_t Boost(uint32_t Window) { return Window << kShift; }';
  const boosted = 'Bbr->CongestionWindow = Boost(Bbr->CongestionWindow);';
  expect(await findingsOf([definition(`const int kShift = 1;\n${helper}`), reset(boosted)])).toEqual([
    ['first-window', boosted, expect.stringMatching(/after Reset is 20 packets, and RFC 9002 allows 10 \(see also/)],
    ['scaled-setting', boosted, expect.stringMatching(/InitialWindowPackets is silently scaled: 10 gives 20/)],
  ]);
});

test('a setting that is ignored or scaled is named, though the window is small', async () => {
  const edits = [
    ['= Settings->InitialWindowPackets;', '= 8;'],
    ['= Settings->SendIdleTimeoutMs;', '= Settings->SendIdleTimeoutMs >> 1;'],
  ];
  expect(await findingsOf(edits, 'cubic')).toEqual([
    ['scaled-setting', expect.stringContaining('>> 1'), "the user's SendIdleTimeoutMs is silently scaled"],
    ['scaled-setting', 'Cubic->InitialWindowPackets = 8;', expect.stringMatching(/is ignored: 10 gives 8 packets$/)],
  ]);
});

test('a controller that crashes as it starts is a finding, and no error', async () => {
  const found = await findingsOf([initialize('Bbr->CongestionWindow /= Connection->Settings.MaxWorkerQueueDelayUs;')]);
  expect(found).toEqual([['first-window', expect.stringContaining('/='), expect.stringContaining('crashes or hangs')]]);
});
