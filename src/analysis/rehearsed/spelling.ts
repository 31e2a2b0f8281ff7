export { canonicalPath, physicalPath, usualPath } from '../../adm/spelling';
