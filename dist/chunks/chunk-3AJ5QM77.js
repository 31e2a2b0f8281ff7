import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function r(){return`.asustor-apk-${process.pid}-${Math.random().toString(36).slice(2)}.partial`}function a(t){return t.endsWith(".partial")&&t.startsWith(".asustor-apk-")}export{r as a,a as b};
