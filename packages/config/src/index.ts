export { brokerAttributes } from './broker-attributes/catalogue.ts';
export { checkConfig } from './checks/check-config.ts';
export { crossCheck } from './cross-checks/cross-check.ts';
export type { CheckedFile, CrossCheckContext, LiveBroker, OtherInstance } from './cross-checks/instances.ts';
export { ConfigError, type ConfigErrorCode } from './document/config-error.ts';
export { alternativeEncodings, decodeFile, maxConfigBytes } from './document/decode-file.ts';
export {
  type ConfigChanges,
  type ConfigDocument,
  type ConfigEntry,
  type ConfigFormat,
  type ConfigValues,
  configFormats,
  entriesByKey,
  type Problem,
} from './document/document.ts';
export { readLayout } from './document/layout.ts';
export { isSecretKey, mask } from './document/secret-names.ts';
export { canonicalKey, editConfig } from './edit/edit-config.ts';
export { replaceText } from './edit/replace-text.ts';
export { maskedBytes, withDecoySecrets } from './edit/without-secrets.ts';
export type { EffectiveAttribute } from './formats/attributes-parser.ts';
export type { FormatDefinition } from './formats/format.ts';
export { describesBroker, detectFormat, formats, readConfig } from './formats/formats.ts';
export {
  type FieldInput,
  type FieldValues,
  type GroupChanges,
  groupChanges,
  isFieldVisible,
  readGroup,
  storedSecrets,
} from './forms/groups.ts';
export { instanceNameError, newConfig } from './forms/new-config.ts';
export { compareIdl } from './idl/compare.ts';
export { generateDeclarations } from './idl/declarations.ts';
export type {
  IdlChange,
  IdlDimension,
  IdlDirection,
  IdlFile,
  IdlLibrary,
  IdlParameter,
  IdlProblem,
  IdlProgram,
  IdlStructure,
  IdlType,
} from './idl/model.ts';
export { idlNotation } from './idl/notation.ts';
export { looksLikeIdl, readIdl } from './idl/read-idl.ts';
export { whyNotReliable } from './idl/reliable.ts';
export type { FormField, FormGroup, Program } from './kinds/kind.ts';
export {
  componentId,
  detectKind,
  formatOf,
  hasTraceOption,
  type KindId,
  keyRunsCode,
  kindIds,
  kinds,
  launchArguments,
  parameterOf,
  type ServerKind,
} from './kinds/kinds.ts';
export { type LauncherPreset, type LauncherPresetId, launcherPresets } from './launcher-presets.ts';
export { type BrokerId, type BrokerTransport, parseBrokerId, sameBroker } from './parameters/broker-id.ts';
export type { Parameter, TraceLevel } from './parameters/parameter.ts';
export { parseDuration, type Workers } from './parameters/value-rules.ts';
export { maskedText, maskedValues } from './secrets/masking.ts';
export { editServices, type ServiceEdit, type ServiceValues } from './services/edit-services.ts';
export { definedServices, effectiveAttributes, type ServiceDefinition } from './services/service-definitions.ts';
export { type AttributeSource, type ServiceRow, type ServiceValue, serviceTable } from './services/service-table.ts';
export { type BrokerSettings, brokerSettingsOf } from './settings/broker-settings.ts';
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
} from './settings/kpi-margins.ts';
export { type ServerSettings, settingKeys, settingsOf } from './settings/server-settings.ts';
