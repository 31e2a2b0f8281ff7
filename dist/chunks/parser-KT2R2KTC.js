import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-EXGSZ43A.js";import"./chunk-4XCXUP2J.js";import"./chunk-CQFUVZ6F.js";import"./chunk-I42PSVW6.js";import"./chunk-4BTS2PAO.js";import"./chunk-5WKV52KT.js";import"./chunk-TBA546TJ.js";import"./chunk-33KHZMJY.js";import"./chunk-55CDFFVJ.js";export{a as parseSettings};
