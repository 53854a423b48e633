// Preloaded into `exxc --version`, this prints every command and flag as JSON on standard error. Reading `--help`
// would take a process for each command, and would show neither hidden flags nor which flags are required.
const { EventEmitter } = require('node:events');
const { writeSync } = require('node:fs');

// The bundle exports nothing, but a commander program is an event emitter that listens for its own flags.
let program;
const { on } = EventEmitter.prototype;
EventEmitter.prototype.on = function (event, listener) {
  if (event === 'option:version') program = this;
  return on.call(this, event, listener);
};

const choicesOf = ({ argChoices }) => argChoices?.map((choice) => `'${choice}'`).join(' | ') ?? 'string';
const field = (name, isRequired, shape, variadic) => [
  isRequired ? name : `${name}?`,
  variadic ? `${shape} | several` : shape,
];

function describe(command, parent) {
  const flags = command.options.flatMap((option) => {
    const shape = option.required || option.optional ? choicesOf(option) : 'switch';
    const isRequired = option.mandatory && option.defaultValue === undefined;
    return [option.short, option.long].filter(Boolean).map((name) => field(name, isRequired, shape, option.variadic));
  });
  const operands = command.registeredArguments.map((argument, index) =>
    field(`argument ${index + 1}`, argument.required, choicesOf(argument), argument.variadic),
  );
  return [command.name(), ...command.aliases()].flatMap((name) => [
    [`${parent} ${name}`, { takes: Object.fromEntries([...operands, ...flags]) }],
    ...command.commands.flatMap((child) => describe(child, `${parent} ${name}`)),
  ]);
}

process.on('exit', () => writeSync(2, JSON.stringify(Object.fromEntries(describe(program, 'command')))));
