import type { TemplatePlan } from '@exx/contract';
import { Button, NativeSelect, PasswordInput, Stack, TextInput } from '@mantine/core';

const ENVIRONMENT = 'environment.type';

interface Props {
  plan: TemplatePlan;
  given: Record<string, string>;
  busy: boolean;
  onChange: (given: Record<string, string>) => void;
  onPlan: (given: Record<string, string>) => void;
}

/** Only the values that the user typed are sent, so that template variables that refer to others are still resolved. */
export function VariablesForm({ plan, given, busy, onChange, onPlan }: Props) {
  const { environment, environments, variables } = plan;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onPlan(given);
      }}
    >
      <Stack gap="xs">
        {environments.length > 1 && (
          <NativeSelect
            label="Environment"
            data={environments}
            value={given[ENVIRONMENT] ?? environment}
            onChange={({ target }) => onPlan({ ...given, [ENVIRONMENT]: target.value })}
          />
        )}
        {variables.map(({ name, value, secret }) => {
          const Input = secret ? PasswordInput : TextInput;
          const { [name]: typed, ...others } = given;
          return (
            <Input
              key={name}
              size="xs"
              label={name}
              autoComplete={secret ? 'new-password' : 'off'}
              placeholder={value === null ? 'Not defined' : secret ? 'As in the template' : undefined}
              value={typed ?? value ?? ''}
              onChange={({ target }) =>
                onChange(target.value === (value ?? '') ? others : { ...others, [name]: target.value })
              }
            />
          );
        })}
        <Button type="submit" variant="default" loading={busy}>
          Plan again
        </Button>
      </Stack>
    </form>
  );
}
