export { auditArchive } from './audit-archive.ts';
export { auditOnce, withdrawMarks, type Division } from './audit-once.ts';
export { Auditor } from './auditor.ts';
export type { AuditOptions } from './partition-audit.ts';
export { logAudit, runAuditor, type AuditorSettings } from './service.ts';
