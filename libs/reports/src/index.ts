export { composeReport, REPORTED_KINDS } from './compose.js';
export { CONTENT_POLICY, htmlOf } from './html/page.js';
export type { ReportSubject } from './subject.js';
export { workbookOf } from './workbook.js';
