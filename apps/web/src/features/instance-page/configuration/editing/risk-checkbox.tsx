import { Checkbox } from '@mantine/core';

/** The user's explicit word for something that is refused without it. */
export function RiskCheckbox({
  onChange,
  ...shown
}: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return <Checkbox color="red" {...shown} onChange={(event) => onChange(event.target.checked)} />;
}
