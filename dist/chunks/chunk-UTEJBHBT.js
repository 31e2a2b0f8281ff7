import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{f as s}from"./chunk-IZJJ6THP.js";import{isAbsolute as r,relative as i,sep as o}from"node:path";var n=t=>t.replaceAll(o,"/"),g=(t,e)=>n(i(t,e)),a=t=>s(t,"..")||r(t);export{n as a,g as b,a as c};
