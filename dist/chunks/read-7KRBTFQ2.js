import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{i as a,j as b,k as c}from"./chunk-3EX7YDCN.js";import"./chunk-YK2J4HNQ.js";import"./chunk-MJPHVWHV.js";import"./chunk-LQXT2AV3.js";import"./chunk-IZJJ6THP.js";import"./chunk-E2EDNPJF.js";import"./chunk-55CDFFVJ.js";export{b as builtPackage,a as contentsOf,c as readApk};
