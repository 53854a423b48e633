import { Group, NativeSelect, Pagination, TextInput } from '@mantine/core';
import { useUrlState } from '../../ui/url-state.ts';
import { useRules } from './queries.ts';

export const PAGE_SIZE = 50;

export function useAlertFilters() {
  const [url] = useUrlState();
  const rule = useRules().data?.find(({ id }) => id === url.rule)?.id;
  const page = Math.max(1, Number.parseInt(url.page ?? '', 10) || 1);
  return { rule, search: url.q || undefined, page };
}

export function AlertFilters() {
  const [url, update] = useUrlState();
  const rules = useRules().data?.map(({ id, label }) => ({ value: id, label })) ?? [];
  return (
    <Group gap="xs">
      <TextInput
        type="search"
        aria-label="Filter alerts"
        placeholder="Filter by name or text"
        maxLength={200}
        defaultValue={url.q}
        onChange={({ target }) => update({ q: target.value, page: undefined })}
      />
      <NativeSelect
        aria-label="Rule"
        data={[{ value: '', label: 'All rules' }, ...rules]}
        value={url.rule ?? ''}
        onChange={({ target }) => update({ rule: target.value, page: undefined })}
      />
    </Group>
  );
}

export function AlertPagination({ page, total }: { page: number; total: number }) {
  const [, update] = useUrlState();
  const pages = Math.max(page, Math.ceil(total / PAGE_SIZE));
  return (
    <Pagination
      hideWithOnePage
      withControls={false}
      size="sm"
      total={pages}
      value={page}
      onChange={(to) => update({ page: String(to) })}
    />
  );
}
