export { composeReport, isReported } from './compose.js';
export type { ReportDocument } from './document.js';
export { explanationDocument } from './explanation.js';
export { CONTENT_POLICY, htmlOf } from './html/page.js';
export { priceDocument } from './price.js';
export { estimateDocument } from './sections/value-at-risk.js';
export { shownIn, type ShownDocument } from './shown.js';
export { textOf } from './text.js';
export { workbookOf } from './workbook.js';
