export default 'ALTER TABLE instances ADD COLUMN encoding TEXT';
