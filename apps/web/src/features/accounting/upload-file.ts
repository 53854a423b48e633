import type { AccountingImport } from '@exx/contract';
import { api } from '../../api/client.ts';
import { importParams, refreshImports } from './queries.ts';

const CHUNK_BYTES = 4 * 2 ** 20;

const blobToBase64 = (chunk: Blob) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,/, ''));
    reader.onerror = () => reject(new Error('The file cannot be read any more. Upload a copy that does not change.'));
    reader.readAsDataURL(chunk);
  });

/** Sends the file of an upload that was already created, in chunks. If a chunk fails, the upload is cancelled. */
export async function uploadFile(upload: AccountingImport, file: File): Promise<void> {
  const params = importParams(upload);
  try {
    for (let offset = 0; offset < file.size; offset += CHUNK_BYTES) {
      const base64 = await blobToBase64(file.slice(offset, offset + CHUNK_BYTES));
      await api('PUT /installations/:installation/accounting/uploads/:id', { params, body: { offset, base64 } });
    }
  } catch (error) {
    const now = await api('GET /installations/:installation/accounting/imports/:id', { params }).catch(() => null);
    if (now?.state === 'cancelled') return;
    await api('POST /installations/:installation/accounting/imports/:id/cancel', { params }).catch(() => {});
    throw error;
  } finally {
    await refreshImports();
  }
}
