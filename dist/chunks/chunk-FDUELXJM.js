import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{d as s}from"./chunk-5WKV52KT.js";import{isAbsolute as r,relative as i,sep as o}from"node:path";var n=t=>t.replaceAll(o,"/"),g=(t,e)=>n(i(t,e)),a=t=>s(t,"..")||r(t);export{n as a,g as b,a as c};
