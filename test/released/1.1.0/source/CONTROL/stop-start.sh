#!/bin/sh
echo Stopping
