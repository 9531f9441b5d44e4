import type { z } from 'zod';
import { holdsCredentials, looksLikeKey } from '../../campaign/secrets.ts';
import type { KeysOf, ProposerKind } from '../kind.ts';
import { apiNames, isHome } from './apis.ts';
import { usdOf, worstCaseUsd } from './cost.ts';
import { mistakeInExtraBody } from './extra-body.ts';
import { missingKey } from './key.ts';

const keys = (({ z, count, measurements, positive, text, usd, variableName }) =>
  z.strictObject({
    model: text,
    /** The wire format. Without it, chat completions. */
    api: z.enum(apiNames).optional(),
    baseUrl: z.url({ protocol: /^https?$/ }).optional(),
    /** The environment variable that holds the key. Only the server of the API's own provider has a default. */
    apiKeyEnv: variableName.optional(),
    concurrency: count.default(8),
    requestsPerMinute: positive.optional(),
    temperature: z.number().min(0).max(2).optional(),
    topP: z.number().min(0).max(1).optional(),
    maxTokens: count.optional(),
    reasoningEffort: text.optional(),
    /** More fields for the body of each request. */
    extraBody: z.record(z.string(), z.json()).optional(),
    usdPerMillionTokens: z
      .strictObject({ input: usd, cachedInput: usd.optional(), cacheWrite: usd.optional(), output: usd })
      .optional(),
    measurements: measurements.optional(),
  })) satisfies KeysOf;

export type ModelProposerConfig = z.output<ReturnType<typeof keys>>;

export const modelKind: ProposerKind<ReturnType<typeof keys>> = {
  marker: 'model',
  keys,
  operationalKeys: ['baseUrl', 'apiKeyEnv', 'concurrency', 'requestsPerMinute', 'maxTokens', 'usdPerMillionTokens'],
  correctable: true,
  describe(config) {
    const { model, baseUrl, apiKeyEnv, concurrency, requestsPerMinute, usdPerMillionTokens } = config;
    const unsampled = config.api === 'messages' && isHome(config) && "is not part of Anthropic's API. Take it out.";
    return {
      defaultName: model,
      description: `the model ${model}`,
      explanationTitle: "The model's own explanation",
      readsPrompt: true,
      concurrency,
      requestsPerMinute,
      price: usdPerMillionTokens && {
        mostUsd: (prompt) => worstCaseUsd(config, prompt),
        usdFor: (usage) => usdOf(config, usage),
      },
      lacksPrice: !usdPerMillionTokens,
      billedByTokens: true,
      mistakes: (hasBudget) => ({
        baseUrl:
          baseUrl !== undefined &&
          holdsCredentials(baseUrl) &&
          'must not hold a user, password or key. Name a variable that holds the key with apiKeyEnv.',
        apiKeyEnv: looksLikeKey(apiKeyEnv ?? '') && 'must be the name of an environment variable, not a key.',
        temperature: config.temperature !== undefined && unsampled,
        topP: config.topP !== undefined && unsampled,
        extraBody: mistakeInExtraBody(config.extraBody),
        usdPerMillionTokens:
          hasBudget &&
          !usdPerMillionTokens &&
          'is needed to keep to budget.usd. For a free model, give { input: 0, output: 0 }.',
      }),
      obstacle: () => missingKey(config),
      load: async () => (await import('./proposer.ts')).modelProposer(config),
      ...(config.measurements && {
        conversing: {
          measurements: config.measurements,
          callsWithinTurn: false,
          load: async () => (await import('./conversant.ts')).modelConversant(config),
        },
      }),
    };
  },
};
