import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as o}from"./chunk-AZKXL7KY.js";function p(e){let{rule:i,severity:t,file:n,line:r,column:a,endLine:l,endColumn:s,excerpt:d,fix:g}=e,f=o(e);return{rule:i,severity:t,message:f,file:n,line:r,column:a,endLine:l,endColumn:s,fixable:g!==void 0,excerpt:d}}function u({path:e,findings:i,fixed:t,apks:n,builds:r}){return{path:e,findings:i.map(p),fixed:t,apks:n,leftOut:n&&r[0]?.leftOut}}function y(e){return`${JSON.stringify({packages:e.map(u)},null,2)}
`}export{u as a,y as b};
