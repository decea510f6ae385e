<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE module SYSTEM "../dtd/module.dtd" [<!ENTITY secret SYSTEM "pipe_run.md">]>
<module name="pipe_run" part="9999">
 <purpose>A made-up module.</purpose>
 <mapping_table>
  <ae entity="Pipe">
   <alt_map id="1">
    <description>If the <express_ref linkend="pipe_run:arm:Pipe_run_arm.Pipe"/> is rigid &secret;</description>
    <aimelt>product</aimelt>
    <source>ISO 10303-41</source>
    <refpath>product
      {product.description = &#x2018;rigid
         pipe&#x2019;} -- as catalogues call it
    </refpath>
   </alt_map>
   <alt_map id="2">
    <description>If it bends.</description>
    <aimelt>hose</aimelt>
    <rules>hose_has_ends</rules>
   </alt_map>
   <aa attribute="bore" assertion_to="REAL">
    <alt_map alt_map.inc="2"><aimelt>hose.bore</aimelt></alt_map>
   </aa>
   <aa attribute="id" inherited_from_entity="Item" inherited_from_module="item">
    <aimelt>product.id</aimelt>
   </aa>
   <aa attribute="SELF\Item.maker RENAMED mill" assertion_to="Mill">
    <aimelt>PATH</aimelt>
    <refpath><![CDATA[#1: (product <- making.made making.by -> organization)]]>&nbsp;</refpath>
   </aa>
   <aa attribute="colour">
    <aimelt>PATH</aimelt>
    <refpath>See the mapping of Coating; END_ENTITY;</refpath>
   </aa>
   <aa attribute="weight"><aimelt>PATH</aimelt></aa>
   <aa attribute="not a name!"><aimelt>product.id</aimelt></aa>
  </ae>
  <ae entity="Fitting"><aimelt>(/SUBTYPE(Bend)/)
     (/SUBTYPE(Tee)/)</aimelt></ae>
  <ae entity="Approval_assignment" original_module="approval">
   <aimelt>applied_approval_assignment</aimelt><refpath> </refpath>
   <aa attribute="items" assertion_to="*">
    <aimelt>PATH</aimelt>
    <refpath_extend extended_select="approval_item">approval_item *&gt; pipe_approval_item
     pipe_approval_item =
     (/MAPPING_OF(Pipe)/)</refpath_extend>
   </aa>
   <aa attribute="items" assertion_to="Mill"><aimelt>NO MAPPING EXTENSION PROVIDED</aimelt></aa>
  </ae>
  <ae entity="Pipe">
   <aimelt/>
   <aa attribute="item" assertion_to="Item">
    <alt_map id="1"><aimelt>IDENTICAL MAPPING</aimelt></alt_map>
    <alt_map id="2"><aimelt>IDENTICAL MAPPING</aimelt><refpath>hose &lt;= product</refpath></alt_map>
   </aa>
  </ae>
  <sc constraint="pipe_kinds" entity="Pipe"><source>ISO 10303-9999</source></sc>
 </mapping_table>
</module>
