export { decode, detectEncoding, type Encoding, encode, encodingNamed, encodings, isEbcdic } from '@exx/text';
export * from './broker.ts';
export { type BrokerId, type BrokerTransport, parseBrokerId, sameBroker } from './broker-id.ts';
export { checkConfig } from './checks/check-config.ts';
export { ConfigError, type ConfigErrorCode } from './config-error.ts';
export { detectFormat, detectKind } from './detect.ts';
export {
  type ConfigChanges,
  type ConfigDocument,
  type ConfigFormat,
  type ConfigValues,
  configFormats,
  type Entry,
  entriesByKey,
  type Problem,
} from './document.ts';
export { canonicalKey, editConfig } from './edit/edit-config.ts';
export { replaceText } from './edit/replace-text.ts';
export {
  type FieldInput,
  type FieldValues,
  type GroupChanges,
  groupChanges,
  isShown,
  readGroup,
  storedSecrets,
} from './forms/groups.ts';
export { instanceNameError, newConfig } from './forms/new-config.ts';
export * from './idl/index.ts';
export {
  type FormField,
  type FormGroup,
  type KindId,
  kindIds,
  type Parameter,
  type Program,
  type ServerKind,
  type TraceLevel,
} from './kinds/kind.ts';
export { componentId, hasTraceOption, keyRunsCode, kinds, launchArguments, parameterOf } from './kinds/kinds.ts';
export {
  type KpiMargin,
  type KpiMargins,
  type KpiWarning,
  kpiErrors,
  kpiMargins,
  kpisOf,
  kpiValues,
  kpiWarnings,
  marginValues,
} from './kpi-margins.ts';
export { type LauncherPreset, type LauncherPresetId, launcherPresets } from './launcher-presets.ts';
export { readConfig } from './read-config.ts';
export { rivalEncodings } from './rival-encodings.ts';
export { maskedText, maskedValues } from './secrets/masking.ts';
export { isSecretKey, mask } from './secrets/names.ts';
export { maskedBytes, withDecoySecrets } from './secrets/stand-ins.ts';
export { type ServerSettings, settingsOf } from './settings.ts';
export { decodeFile, maxConfigBytes } from './text/decode-file.ts';
export { readLayout } from './text/layout.ts';
export { parseDuration, type Workers } from './value-rules.ts';
