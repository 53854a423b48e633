import { type ConfigDocument, effectiveAttributes } from '@exx/config';
import { Anchor, Text, TextInput } from '@mantine/core';
import { monoInput } from '../../../../ui/mono.tsx';

interface Props {
  document: ConfigDocument;
  address: string;
  onChange: (address: string) => void;
  onOpen: (address: string) => void;
}

function LookupResult({ document, address, onOpen }: Omit<Props, 'onChange'>) {
  if (!/^[^/\s]+(\/[^/\s]+){2}$/.test(address)) return address && 'Give all three parts, such as RPC/SRV1/CALLNAT.';
  const found = effectiveAttributes(document, address);
  if (!found) return 'None: no definition fits this address. Letter case counts.';
  return (
    <>
      <Anchor component="button" type="button" inherit ff="monospace" onClick={() => onOpen(found.address)}>
        {found.address}
      </Anchor>{' '}
      applies: {found.address === address ? 'the exact definition' : 'the first wildcard that fits'}.
    </>
  );
}

export function ServiceLookup({ document, address, onChange, onOpen }: Props) {
  return (
    <div>
      <TextInput
        {...monoInput}
        label="Which definition applies to"
        placeholder="CLASS/SERVER/SERVICE"
        w={300}
        maw="100%"
        maxLength={100}
        value={address}
        onChange={(event) => onChange(event.target.value)}
      />
      <Text role="status" size="sm" mt={4} mih={20}>
        <LookupResult document={document} address={address.trim()} onOpen={onOpen} />
      </Text>
    </div>
  );
}
