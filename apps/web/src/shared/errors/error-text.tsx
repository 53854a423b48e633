import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { TextLink } from '../../ui/links.tsx';

const CODE = /(?<![\w-])(\d{8}|CIS (?:information|command) error \d+)(?![\w-])/;

function CodeLink({ text }: { text: string }) {
  const { data } = useQuery({ queryKey: ['codes'], queryFn: () => api('GET /codes'), staleTime: Infinity });
  const code = text.replace(/^CIS (\w+) error /, '$1-');
  const find = (wanted: string) => data?.items.find((item) => item.code === wanted);
  const known = find(code) ?? find(code.slice(0, 4));
  // An unknown number stays plain text, because dates and counters have eight digits too.
  if (!known && code === text) return text;
  return (
    <TextLink to="/codes/$code" params={{ code }} c="inherit" underline="always">
      <span title={known && `${known.meaning}. ${known.nextStep}`}>{text}</span>
    </TextLink>
  );
}

/** A text in which each error code of a known class links to its explanation. */
export function ErrorText({ children }: { children: string | null | undefined }) {
  const parts = (children ?? '').split(CODE);
  return <span>{parts.map((part, at) => (at % 2 ? <CodeLink key={at} text={part} /> : part))}</span>;
}
